"""Carry Selenium's commands to Firefox's own port, since Debian has no geckodriver to do it."""

import json
import socket

from selenium.webdriver.remote.command import Command

_COMMANDS = {
    Command.NEW_SESSION: "WebDriver:NewSession",
    Command.GET: "WebDriver:Navigate",
    Command.SET_TIMEOUTS: "WebDriver:SetTimeouts",
    Command.SET_WINDOW_RECT: "WebDriver:SetWindowRect",
    Command.FIND_ELEMENT: "WebDriver:FindElement",
    Command.CLICK_ELEMENT: "WebDriver:ElementClick",
    Command.W3C_EXECUTE_SCRIPT: "WebDriver:ExecuteScript",
    Command.W3C_ACTIONS: "WebDriver:PerformActions",
    Command.SCREENSHOT: "WebDriver:TakeScreenshot",
    Command.QUIT: "Marionette:Quit",
}
_ANSWER_SECONDS = 120


class MarionetteError(RuntimeError):
    """Firefox refused a command."""


class Marionette:
    """A command executor for `selenium.webdriver.Remote`. A message is `<length>:<JSON>`."""

    def __init__(self, port):
        self._socket = socket.create_connection(("127.0.0.1", port), _ANSWER_SECONDS)
        self._answers = self._socket.makefile("rb")
        self._receive()  # The greeting.

    def execute(self, command, parameters):
        # Selenium runs one command at a time, so they need no numbers of their own.
        message = json.dumps([0, 0, _COMMANDS[command], parameters or {}]).encode()
        self._socket.sendall(b"%d:%b" % (len(message), message))
        _, _, error, result = self._receive()
        if error:
            raise MarionetteError(f"{error['error']}: {error['message']}")
        return result if result and "value" in result else {"value": result}

    def close(self):
        self._answers.close()
        self._socket.close()

    def _receive(self):
        length = b""
        while (digit := self._answers.read(1)).isdigit():
            length += digit
        if not length:
            raise MarionetteError("Firefox closed the connection.")
        return json.loads(self._answers.read(int(length)))
