"""A smoke test in stock Firefox, driven over its own Marionette port, which Playwright cannot use."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest

from tests.support.page import LOTS, link

PATIENCE = 180
#: Nothing but loopback can be reached, and Marionette writes the port that it chose into the profile.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"


class Firefox:
    """Marionette's messages are a length, a colon and JSON; its commands are WebDriver's."""

    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._receive()
        self.send("NewSession", timeouts={"implicit": PATIENCE * 1000})

    def _receive(self):
        length = b""
        while (character := self._stream.read(1)).isdigit():
            length += character
        return json.loads(self._stream.read(int(length)))

    def send(self, command, **arguments):
        message = json.dumps([0, 1, f"WebDriver:{command}", arguments]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, reply = self._receive()
        assert not error, error
        return reply.get("value")

    def find(self, selector):
        """Waits for the element."""
        return self.send("FindElement", using="css selector", value=selector)[ELEMENT]

    def click(self, selector):
        self.send("ElementClick", id=self.find(selector))

    def type(self, selector, text):
        self.send("ElementSendKeys", id=self.find(selector), text=text)

    def makespan(self, status):
        self.find(f"[data-testid=status][data-value={status}]")
        return self.send("GetElementAttribute", id=self.find("[data-testid=makespan]"), name="data-value")


@pytest.fixture
def firefox(tmp_path):
    program = os.environ.get("FIREFOX", shutil.which("firefox-esr") or shutil.which("firefox"))
    if not program:
        pytest.skip("Firefox was not found: set FIREFOX to its path")
    lines = [f"user_pref({json.dumps(key)}, {json.dumps(value)});\n" for key, value in PREFERENCES.items()]
    (tmp_path / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
        try:
            port, deadline = tmp_path / "MarionetteActivePort", time.monotonic() + PATIENCE
            while not (port.exists() and port.read_text()):
                assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
                time.sleep(0.1)
            with socket.create_connection(("127.0.0.1", int(port.read_text())), 2 * PATIENCE) as connection:
                yield Firefox(connection)
        finally:
            process.terminate()


def test_firefox_opens_a_link_solves_edits_shares_and_reloads(firefox, server):
    firefox.send("Navigate", url=server.url + link(LOTS, schedule=[[[job] for job in range(5)]]))
    assert firefox.makespan("feasible") == "33"
    firefox.click("[data-testid=solve]")
    assert firefox.makespan("optimal") == "11"
    firefox.find("[data-testid=gantt] text")

    big = 2**53 + 1
    firefox.click("#cell-0-1")
    firefox.type("[role=grid]", str(big)[0])
    firefox.type("[role=grid] input", f"{str(big)[1:]}\ue007")
    assert firefox.makespan("optimal") == str(big)
    firefox.click("[data-testid=share]")
    assert "#v1." in firefox.send(
        "GetElementProperty", id=firefox.find("[data-testid=share-url]"), name="value"
    )
    firefox.send("Refresh")
    assert firefox.makespan("optimal") == str(big)
