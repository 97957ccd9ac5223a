@echo off
rem Installs flnet-gateway as a Windows service. Run it as an administrator.
rem Usage: install-service [CONFIG_FILE [OPC_UA_PORT [DATA_FOLDER]]]
rem The last two must be given if the configuration changes opcua.port or data-dir.
setlocal DisableDelayedExpansion
for %%h in ("%~dp0..") do set "FLNET_HOME=%%~fh"
if "%FLNET_HOME:~-1%"=="\" set "FLNET_HOME=%FLNET_HOME%."
set "PRUNSRV=%FLNET_HOME%\bin\amd64\prunsrv.exe"
set "CONFIG=%~f1"
if not defined CONFIG set "CONFIG=%FLNET_HOME%\conf\gateway.conf"
set "PORT=%~2"
if not defined PORT set "PORT=4840"
set "DATA=%~f3"
if not defined DATA for %%d in ("%CONFIG%\..\data") do set "DATA=%%~fd"
rem A backslash at the end would escape the quote after it, when the path is a program's argument.
for %%d in ("%DATA%\.") do set "DATA=%%~fd"
if "%DATA:~-1%"=="\" set "DATA=%DATA%."

fltmc >nul 2>&1
if errorlevel 1 goto not_administrator
sc query flnet-gateway >nul 2>&1
if not errorlevel 1 goto installed
call "%FLNET_HOME%\lib\find-java.bat"
if errorlevel 1 exit /b 1
call "%FLNET_HOME%\bin\flnet-gateway.bat" check --config "%CONFIG%"
if errorlevel 1 exit /b 2
rem Without this the service only starts more slowly, and the command says so itself.
call "%FLNET_HOME%\bin\flnet-gateway.bat" prepare

rem Procrun splits its lists at semicolons and number signs, and takes single quotes as quoting.
set FLNET_LIST=%FLNET_OPTIONS:~1%
set FLNET_LIST=%FLNET_LIST: -=;-%
if "%FLNET_LIST:~-1%"==" " set "FLNET_LIST=%FLNET_LIST:~0,-1%"
if exist "%FLNET_HOME%\lib\classes.jsa" set "FLNET_LIST=%FLNET_LIST%;'-XX:SharedArchiveFile=%FLNET_HOME%\lib\classes.jsa'"

"%PRUNSRV%" //IS//flnet-gateway ^
  --DisplayName "FL-net gateway" ^
  --Description "Joins an FL-net (OPCN-2) ring and serves it over OPC UA." ^
  --Startup auto ^
  --ServiceUser "NT AUTHORITY\LocalService" ^
  --Jvm "%FLNET_JVM%\bin\server\jvm.dll" ^
  --JavaHome "%FLNET_JVM%" ^
  --JvmOptions "%FLNET_LIST%" ^
  --Classpath "%FLNET_HOME%\lib\*" ^
  --StartPath "%FLNET_HOME%" ^
  --StartMode jvm --StartClass flnet.gateway.app.WindowsService --StartMethod start ^
  --StartParams "'%CONFIG%'" ^
  --StopMode jvm --StopClass flnet.gateway.app.WindowsService --StopMethod stop ^
  --StopTimeout 10 ^
  --LogPath "%DATA%\logs" --LogPrefix procrun --StdError "%DATA%\logs\stderr.log"
if errorlevel 1 goto failed

rem The launcher reads this note, so that commands need no --config. It goes with the service.
reg add HKLM\SYSTEM\CurrentControlSet\Services\flnet-gateway /v ConfigFile /t REG_SZ /d "%CONFIG%" /f >nul
if errorlevel 1 goto failed

rem Restart after 5 s whenever it ends with an error, also if it ends without crashing.
sc failure flnet-gateway reset= 86400 actions= restart/5000/restart/5000/restart/5000 >nul
if errorlevel 1 goto failed
sc failureflag flnet-gateway 1 >nul
if errorlevel 1 goto failed

rem The data folder holds keys and passwords: only the service, administrators and the system get in.
sc sidtype flnet-gateway unrestricted >nul
if errorlevel 1 goto failed
if not exist "%DATA%\logs" mkdir "%DATA%\logs"
icacls "%FLNET_HOME%" /grant "NT SERVICE\flnet-gateway:(OI)(CI)RX" >nul
if errorlevel 1 goto failed
icacls "%CONFIG%\.." /grant "NT SERVICE\flnet-gateway:(OI)(CI)RX" >nul
if errorlevel 1 goto failed
icacls "%DATA%" /inheritance:r /grant "NT SERVICE\flnet-gateway:(OI)(CI)F" "*S-1-5-32-544:(OI)(CI)F" "*S-1-5-18:(OI)(CI)F" >nul
if errorlevel 1 goto failed

rem The ring runs in a process of its own, which is Java's program and not procrun.
for %%j in ("%FLNET_JVM%\bin\java.exe") do set "FLNET_JAVA=%%~fj"
netsh advfirewall firewall add rule name="flnet-gateway" description="FL-net" dir=in action=allow protocol=UDP localport=55000-55003 program="%FLNET_JAVA%" >nul
if errorlevel 1 goto failed
netsh advfirewall firewall add rule name="flnet-gateway" description="OPC UA" dir=in action=allow protocol=TCP localport=%PORT% program="%PRUNSRV%" >nul
if errorlevel 1 goto failed
rem The service opens these ports only if its configuration has the block ethernet-ip.
netsh advfirewall firewall add rule name="flnet-gateway" description="EtherNet/IP" dir=in action=allow protocol=TCP localport=44818 program="%PRUNSRV%" >nul
if errorlevel 1 goto failed
netsh advfirewall firewall add rule name="flnet-gateway" description="EtherNet/IP" dir=in action=allow protocol=UDP localport=2222,44818 program="%PRUNSRV%" >nul
if errorlevel 1 goto failed

rem Windows hands these ports to any program that asks for a free one. An exclusion stops that, and
rem leaves the host's other exclusions alone. The note in the registry tells remove-service that it is ours.
netsh int ipv4 add excludedportrange protocol=udp startport=55000 numberofports=5 store=persistent >nul
if errorlevel 1 goto not_reserved
reg add HKLM\SYSTEM\CurrentControlSet\Services\flnet-gateway /v ReservedPorts /t REG_DWORD /d 1 /f >nul
goto done
:not_reserved
echo UDP ports 55000-55004 could not be reserved: they are reserved already, or a program has one of them. 1>&2
echo See "netsh int ipv4 show excludedportrange protocol=udp" and "netstat -ano -p udp". 1>&2

:done
echo Installed. It starts with Windows; to start it now: sc start flnet-gateway
exit /b 0

:not_administrator
echo Run this from a command prompt that was opened with "Run as administrator". 1>&2
exit /b 1

:installed
echo The service is installed already. Run remove-service first; it keeps the data folder. 1>&2
exit /b 1

:failed
echo The service was not installed completely. Run remove-service before you try again. 1>&2
exit /b 1
