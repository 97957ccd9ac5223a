@echo off
rem Called by the scripts in bin. Sets FLNET_JVM (the JVM's folder) and FLNET_OPTIONS (from
rem jvm.options, then JAVA_OPTS), or says why it cannot and returns 1.
rem No path is expanded inside parentheses, where one like "Program Files (x86)" would end the block.

set "FLNET_JAVA="
if not defined JAVA_HOME goto search
set "FLNET_JVM=%JAVA_HOME:"=%"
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
set "FLNET_COLLECTOR=none"
set JAVA_OPTS 2>nul | findstr /r /c:"-XX:+Use[A-Za-z0-9]*GC\>" >nul
if not errorlevel 1 goto options
rem A collector's own flags are in the JVM's library only if the collector is.
set "FLNET_COLLECTOR=shenandoah"
findstr /m /c:ShenandoahGCHeuristics "%FLNET_JVM%\bin\server\jvm.dll" >nul 2>&1
if not errorlevel 1 goto options
set "FLNET_COLLECTOR=zgc"
findstr /m /c:ZUncommitDelay "%FLNET_JVM%\bin\server\jvm.dll" >nul 2>&1
if not errorlevel 1 goto options
set "FLNET_COLLECTOR=g1"

:options
set "FLNET_OPTIONS="
for /f "usebackq eol=# tokens=1,*" %%a in ("%~dp0jvm.options") do call :option %%a "%%b"
set FLNET_OPTIONS=%FLNET_OPTIONS% %JAVA_OPTS%
exit /b 0

:option
if "%1"=="all" set "FLNET_OPTIONS=%FLNET_OPTIONS% %~2"
if "%1"=="%FLNET_COLLECTOR%" set "FLNET_OPTIONS=%FLNET_OPTIONS% %~2"
exit /b 0

:fail
echo Install Java 17 or newer, or set JAVA_HOME to it. 1>&2
exit /b 1
