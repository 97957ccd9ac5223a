@echo off
rem Stops and removes the Windows service, its firewall rules and its reservation of ports. The
rem configuration and the data folder stay. Run it as an administrator.
setlocal DisableDelayedExpansion

fltmc >nul 2>&1
if errorlevel 1 goto not_administrator
netsh advfirewall firewall delete rule name="flnet-gateway" >nul
sc query flnet-gateway >nul 2>&1
if errorlevel 1 goto absent
net stop flnet-gateway >nul 2>&1
reg query HKLM\SYSTEM\CurrentControlSet\Services\flnet-gateway /v ReservedPorts >nul 2>&1
if not errorlevel 1 netsh int ipv4 delete excludedportrange protocol=udp startport=55000 numberofports=5 store=persistent >nul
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
