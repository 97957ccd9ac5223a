@echo off
rem Starts flnet-gateway with the Java in JAVA_HOME, or else on the PATH. The JVM's options are in
rem lib\jvm.options; JAVA_OPTS overrides them.
setlocal DisableDelayedExpansion
for %%h in ("%~dp0..") do set "FLNET_HOME=%%~fh"
set "FLNET_COMMAND=%~1"
call "%FLNET_HOME%\lib\find-java.bat"
if errorlevel 1 exit /b 1
rem "flnet-gateway prepare" makes this file, and Windows would not let it replace one that is in use.
set FLNET_ARCHIVE=
if exist "%FLNET_HOME%\lib\classes.jsa" set FLNET_ARCHIVE="-XX:SharedArchiveFile=%FLNET_HOME%\lib\classes.jsa"
if "%~1"=="prepare" set FLNET_ARCHIVE=
rem install-service notes the service's configuration, which is the default of --config.
set FLNET_SERVICE=
for /f "tokens=2,*" %%a in ('reg query HKLM\SYSTEM\CurrentControlSet\Services\flnet-gateway /v ConfigFile 2^>nul ^| find "REG_SZ"') do set FLNET_SERVICE="-Dflnet.service.config=%%b"
"%FLNET_JVM%\bin\java.exe" %FLNET_ARCHIVE% %FLNET_SERVICE% %FLNET_OPTIONS% -cp "%FLNET_HOME%\lib\*" flnet.gateway.app.Main %*
exit /b %ERRORLEVEL%
