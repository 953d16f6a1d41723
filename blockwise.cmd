@echo off
rem Runs the Blockwise command line. In a checkout it first builds the jars, if they are stale.
rem No block in parentheses is used: a path such as "Program Files (x86)" would end it early.
setlocal DisableDelayedExpansion

rem The dot keeps the final backslash from escaping a closing quote.
set "BLOCKWISE_HOME=%~dp0."
set "BLOCKWISE_JAVA=java"
if defined JAVA_HOME set "BLOCKWISE_JAVA=%JAVA_HOME:"=%\bin\java.exe"

set "BLOCKWISE_RELEASE=0"
for /f "tokens=1-3 delims=.@-" %%a in ('call "%%BLOCKWISE_JAVA%%" --list-modules 2^>nul') do if "%%a.%%b"=="jdk.jshell" set "BLOCKWISE_RELEASE=%%c"
if %BLOCKWISE_RELEASE% LSS 17 goto nojdk

set "BLOCKWISE_LIB=%~dp0lib"
if not exist "%~dp0pom.xml" goto run
set "BLOCKWISE_LIB=%~dp0examples\target\lib"
"%BLOCKWISE_JAVA%" -XX:TieredStopAtLevel=1 "%~dp0config\Build.java" "%BLOCKWISE_HOME%" 1>&2 <nul
if errorlevel 1 exit /b 1

:run
"%BLOCKWISE_JAVA%" --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow -Djava.awt.headless=true "-Dblockwise.home=%BLOCKWISE_HOME%" %BLOCKWISE_JAVA_OPTS% -cp "%BLOCKWISE_LIB%\*" dev.blockwise.cli.Main %*
exit /b %ERRORLEVEL%

:nojdk
1>&2 echo blockwise: No suitable Java was found. Install a JDK, 17 or later, and put its bin folder on the PATH or set JAVA_HOME to it.
exit /b 1
