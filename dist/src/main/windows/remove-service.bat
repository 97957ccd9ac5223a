@echo off
rem Stops and removes the Windows service and its firewall rules. The configuration and the data
rem folder stay. Run it as an administrator.
setlocal DisableDelayedExpansion

fltmc >nul 2>&1
if errorlevel 1 goto not_administrator
netsh advfirewall firewall delete rule name="flnet-gateway" >nul
sc query flnet-gateway >nul 2>&1
if errorlevel 1 goto absent
net stop flnet-gateway >nul 2>&1
"%~dp0amd64\prunsrv.exe" //DS//flnet-gateway
if errorlevel 1 exit /b 1
echo Removed.
exit /b 0

:absent
echo The service is not installed.
exit /b 0

:not_administrator
echo Run this from a command prompt that was opened with "Run as administrator". 1>&2
exit /b 1
