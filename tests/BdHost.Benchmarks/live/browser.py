"""Drives one page of headless Chromium through its DevTools pipe, with no library."""

import json
import os
import subprocess
import tempfile

# Chromium reads commands from the first of these descriptors, and writes replies to the second.
COMMANDS, REPLIES = 3, 4


class Browser:
    def __init__(self, width: int, height: int, pixel_ratio: float = 1):
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        their_commands, commands = os.pipe()
        replies, their_replies = os.pipe()

        def connect_pipes() -> None:
            ends = [os.dup(their_commands), os.dup(their_replies)]
            os.dup2(ends[0], COMMANDS)
            os.dup2(ends[1], REPLIES)

        options = ["--headless", "--remote-debugging-pipe", "--disable-gpu", "--no-first-run", "--hide-scrollbars",
                   "--disable-background-networking", "--disable-component-update", "--disable-sync",
                   f"--user-data-dir={self._profile.name}"]
        if os.geteuid() == 0:
            options.append("--no-sandbox")
        self._process = subprocess.Popen([os.environ.get("BDHOST_CHROMIUM", "chromium"), *options, "about:blank"],
                                         preexec_fn=connect_pipes, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(their_commands)
        os.close(their_replies)
        self._commands, self._replies = open(commands, "wb", buffering=0), open(replies, "rb", buffering=0)
        self._unread, self._serial, self._session = b"", 0, None
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        self.send("Page.enable")
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=pixel_ratio, mobile=False)

    def __enter__(self) -> "Browser":
        return self

    def __exit__(self, *_) -> None:
        self._commands.close()
        self._process.wait()
        self._profile.cleanup()

    def open(self, address: str) -> None:
        self.send("Page.navigate", url=address)
        while self._receive().get("method") != "Page.loadEventFired":
            pass

    def evaluate(self, script: str):
        """The value of a script, or of the promise that it gives."""
        reply = self.send("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["result"].get("description"))
        return reply["result"].get("value")

    def send(self, method: str, **params) -> dict:
        self._serial += 1
        message = {"id": self._serial, "method": method, "params": params}
        if self._session:
            message["sessionId"] = self._session
        self._commands.write(json.dumps(message).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._serial:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def _receive(self) -> dict:
        while b"\0" not in self._unread:
            more = self._replies.read(1 << 20)
            if not more:
                raise RuntimeError("Chromium has ended")
            self._unread += more
        message, self._unread = self._unread.split(b"\0", 1)
        return json.loads(message)
