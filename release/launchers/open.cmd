@echo off
"%~dp0hazmeta.exe" open %*
if errorlevel 1 pause
