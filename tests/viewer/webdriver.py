"""Just enough of https://www.w3.org/TR/webdriver2/ to drive headless Chromium through chromedriver."""

import http.client
import json
import os
import re
import shutil
import subprocess
import time

from harness import PATIENCE_S

CHROMIUM = shutil.which("chromium")
DRIVER = shutil.which("chromedriver")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--window-size=1280,900"]
TAB, ENTER, ESCAPE = "\ue004", "\ue007", "\ue00c"


class Browser:
    def __init__(self, profile):
        self.driver = subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True)
        self.session = ""
        try:
            self.port = self.announced_port()
            flags = FLAGS + [f"--user-data-dir={profile}"] + (["--no-sandbox"] if os.geteuid() == 0 else [])
            wanted = {"goog:chromeOptions": {"binary": CHROMIUM, "args": flags},
                      "goog:loggingPrefs": {"browser": "ALL"}}
            started = self.command("/session", {"capabilities": {"alwaysMatch": wanted}})
            self.session = "/session/" + started["sessionId"]
        except BaseException:
            self.close()
            raise

    def announced_port(self):
        for line in self.driver.stdout:
            if started := re.search(r"started successfully on port (\d+)", line):
                return int(started[1])
        raise RuntimeError("chromedriver did not start")

    def close(self):
        try:
            if self.session:
                self.command("", None, "DELETE")
        finally:
            self.driver.terminate()
            self.driver.wait()
            self.driver.stdout.close()

    def command(self, path, body, method="POST"):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)
        connection.request(method, self.session + path, None if body is None else json.dumps(body))
        response = connection.getresponse()
        value = json.load(response)["value"]
        connection.close()
        if response.status != 200:
            raise RuntimeError(f"{path}: {value['message']}")
        return value

    def open(self, url):
        self.command("/url", {"url": url})

    def evaluate(self, expression, *arguments):
        return self.command("/execute/sync", {"script": "return " + expression, "args": arguments})

    def texts(self, selector):
        return self.evaluate("[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def press(self, keys):
        strokes = [{"type": move, "value": key} for key in keys for move in ("keyDown", "keyUp")]
        self.command("/actions", {"actions": [{"type": "key", "id": "keyboard", "actions": strokes}]})

    def press_and_load(self, keys):
        """Presses keys, the last of which leads to another page, and waits for that page."""
        self.evaluate("window.left = true")
        self.press(keys)
        deadline = time.monotonic() + PATIENCE_S
        while not self.evaluate("!window.left && document.readyState === 'complete'"):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{keys!r} led nowhere")
            time.sleep(0.05)

    def policy_violations(self):
        entries = self.command("/se/log", {"type": "browser"})
        return [entry["message"] for entry in entries if entry["source"] in ("security", "javascript")]
