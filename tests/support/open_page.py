"""A page that stays open in headless Chromium, and is asked questions through a pair of pipes."""

import contextlib
import itertools
import json
import os
import subprocess
import time

from support.browser import chromium_command


def until(answer, seconds=30):
    """The first answer that is true."""
    end = time.monotonic() + seconds
    while not (found := answer()):
        assert time.monotonic() < end, "it did not happen"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def open_page(page):
    """Yields a function that gives the value of some JavaScript in the page; None while the page is reloading."""
    # Chromium reads at descriptor 3 and writes at 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh"]
    command += chromium_command(page, "--remote-debugging-pipe")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    numbers = itertools.count(1)
    with subprocess.Popen(command, bufsize=0, **pipes) as browser:
        unread = b""

        def call(method, session=None, **params):
            nonlocal unread
            message = {"id": next(numbers), "method": method, "params": params}
            browser.stdin.write(
                json.dumps(message | ({"sessionId": session} if session else {})).encode() + b"\0"
            )
            while True:
                while b"\0" not in unread:
                    more = os.read(browser.stdout.fileno(), 65536)
                    assert more, "the browser has ended"
                    unread += more
                reply, _, unread = unread.partition(b"\0")
                if (reply := json.loads(reply)).get("id") == message["id"]:
                    return reply.get("result", {})

        def value(script):
            return call("Runtime.evaluate", session, expression=script).get("result", {}).get("value")

        try:
            tabs = until(
                lambda: [t for t in call("Target.getTargets")["targetInfos"] if t["url"] == page.as_uri()]
            )
            session = call("Target.attachToTarget", targetId=tabs[0]["targetId"], flatten=True)["sessionId"]
            yield value
        finally:
            browser.terminate()
