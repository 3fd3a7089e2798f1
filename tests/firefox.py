"""The system's Firefox in dark mode, driven by WebDriver BiDi.

Playwright needs a build of its own. This has the three methods of its pages that a test needs to
run in both browsers.
"""

import json
import re
import subprocess
from contextlib import contextmanager
from itertools import count

import pytest
from websockets.sync.client import connect

in_firefox_too = pytest.mark.parametrize("page", ["chromium", "firefox"], indirect=True)
DARK = 'user_pref("layout.css.prefers-color-scheme.content-override", 0);'


@contextmanager
def launched(program, profile):
    (profile / "user.js").write_text(DARK)
    command = [program, "--headless", "--profile", profile, "--remote-debugging-port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(filter(None, map(re.compile(r"ws://\S+").search, process.stderr)))
            with connect(f"{address[0]}/session", proxy=None, max_size=None) as socket:
                yield Page(socket)
        finally:
            process.terminate()


class Page:
    """`faults` has the errors of scripts, and all that they log."""

    def __init__(self, socket):
        self._socket, self._numbers, self.faults = socket, count(), []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        self._context = self._send("browsingContext.create", type="tab")["context"]

    def goto(self, url):
        self._send("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def set_viewport_size(self, size):
        self._send("browsingContext.setViewport", context=self._context, viewport=size)

    def evaluate(self, source, argument=None):
        """The value of an expression or, if that is a function, its value for the argument."""
        value = f"typeof found === 'function' ? found({json.dumps(argument)}) : found"
        outcome = self._send(
            "script.evaluate",
            expression=f"(async found => JSON.stringify(await ({value}) ?? null))({source})",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert outcome["type"] == "success", outcome
        return json.loads(outcome["result"]["value"])

    def _send(self, method, **parameters):
        self._socket.send(
            json.dumps({"id": next(self._numbers), "method": method, "params": parameters})
        )
        while (message := json.loads(self._socket.recv(timeout=120)))["type"] == "event":
            self.faults.append(message["params"])
        assert message["type"] == "success", message
        return message["result"]
