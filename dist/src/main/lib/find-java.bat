@echo off
rem Called by the scripts in bin, with FLNET_HOME set. Sets FLNET_JVM (the JVM's folder) and
rem FLNET_OPTIONS (from jvm.options, then JAVA_OPTS), or says why it cannot and returns 1.
rem No path is expanded inside parentheses, where one like "Program Files (x86)" would end the block.

set "FLNET_JAVA="
if not defined JAVA_HOME goto search
set "FLNET_JVM=%JAVA_HOME:"=%"
rem A backslash at the end would escape the quote after it, when the path is a program's argument.
for %%j in ("%FLNET_JVM%\.") do set "FLNET_JVM=%%~fj"
if "%FLNET_JVM:~-1%"=="\" set "FLNET_JVM=%FLNET_JVM%."
set "FLNET_JAVA=%FLNET_JVM%\bin\java.exe"
if exist "%FLNET_JAVA%" goto version
echo flnet-gateway: JAVA_HOME is "%FLNET_JVM%", which has no bin\java.exe. 1>&2
goto fail

:search
for %%j in (java.exe) do set "FLNET_JAVA=%%~$PATH:j"
if defined FLNET_JAVA goto found
echo flnet-gateway: Java was not found. 1>&2
goto fail

:found
for %%j in ("%FLNET_JAVA%\..\..") do set "FLNET_JVM=%%~fj"
if exist "%FLNET_JVM%\release" goto version
rem Some installers put a stub on the PATH. Only that has to be asked where its JVM is.
for /f "tokens=1,2,*" %%a in ('java.exe -XshowSettings:properties -version 2^>^&1') do if "%%a"=="java.home" set "FLNET_JVM=%%c"

:version
set "FLNET_MAJOR=0"
if not exist "%FLNET_JVM%\release" goto old
for /f "usebackq tokens=1,2 delims==" %%a in ("%FLNET_JVM%\release") do if "%%a"=="JAVA_VERSION" set "FLNET_VERSION=%%~b"
for /f "delims=.-+" %%a in ("%FLNET_VERSION%") do set "FLNET_MAJOR=%%a"
if %FLNET_MAJOR% GEQ 17 goto collector
:old
echo flnet-gateway: The Java in "%FLNET_JVM%" is too old. 1>&2
goto fail

:collector
set "FLNET_HEAP=heap"
if not defined JAVA_OPTS goto tries
set "FLNET_GIVEN=-%JAVA_OPTS:"=%"
if not "%FLNET_GIVEN:-Xmx=%"=="%FLNET_GIVEN%" set "FLNET_HEAP=none"
if not "%FLNET_GIVEN:-XX:MaxHeapSize=%"=="%FLNET_GIVEN%" set "FLNET_HEAP=none"
:tries
rem The tags commands serve nobody, so they may pause, and are quicker for it.
if not "%FLNET_COMMAND%"=="tags" goto low_pause
call :try serial
if not errorlevel 1 exit /b 0
:low_pause
rem A JVM may lack a collector, or refuse it on this Windows or with this heap, so each is tried.
rem It also refuses any collector but one that JAVA_OPTS names.
call :try shenandoah
if not errorlevel 1 exit /b 0
call :try zgc
if not errorlevel 1 exit /b 0
call :try g1
if not errorlevel 1 exit /b 0
rem If none starts, the real start will say what is wrong.
call :choose none
exit /b 0

:try
call :choose %1
"%FLNET_JVM%\bin\java.exe" %FLNET_OPTIONS% -version >nul 2>&1
if "%ERRORLEVEL%"=="0" exit /b 0
exit /b 1

:choose
set "FLNET_COLLECTOR=%1"
set "FLNET_OPTIONS="
for /f "usebackq eol=# tokens=1,*" %%a in ("%FLNET_HOME%\lib\jvm.options") do call :option %%a "%%b"
set FLNET_OPTIONS=%FLNET_OPTIONS% %JAVA_OPTS%
exit /b 0

:option
if "%1"=="all" set "FLNET_OPTIONS=%FLNET_OPTIONS% %~2"
if "%1"=="%FLNET_COLLECTOR%" set "FLNET_OPTIONS=%FLNET_OPTIONS% %~2"
if "%1"=="%FLNET_COLLECTOR%+%FLNET_HEAP%" set "FLNET_OPTIONS=%FLNET_OPTIONS% %~2"
exit /b 0

:fail
echo Install Java 17 or newer, or set JAVA_HOME to it. 1>&2
exit /b 1
