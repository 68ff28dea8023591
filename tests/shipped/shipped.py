"""Drives a built program from outside, on any system. IDS_LSP names it, and WINE the Wine that it runs under, if any."""

import json
import os
import queue
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

ROOT = Path(__file__).parent.parent.parent
WINE = [os.environ["WINE"]] if "WINE" in os.environ else []
PROGRAM = [*WINE, str(Path(os.environ.get("IDS_LSP", ROOT / "target" / "debug" / "ids-lsp")).resolve())]
IS_WINDOWS = bool(WINE) or os.name == "nt"
PATIENCE = 60
HOUSE_RESULT = "4 specifications: 2 passed, 2 failed"


def run(*arguments, code=1, **variables):
    """Expects an exit code or one of several, and returns both streams."""
    done = subprocess.run(
        [*PROGRAM, *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=os.environ | variables,
        timeout=PATIENCE,
        check=False,
    )
    output = (done.stdout + done.stderr).decode()
    assert done.returncode in (code if isinstance(code, tuple) else (code,)), output
    return output


def edit(name, old, new, to=None):
    text = Path(name).read_bytes().decode()
    assert old in text
    Path(to or name).write_bytes(text.replace(old, new).encode())


def uri(name):
    """As VS Code spells it, with a small drive letter and an escaped colon. Wine has the root folder as drive Z."""
    path = ("Z:" if WINE else "") + Path(name).absolute().as_posix()
    return "file://" + quote(f"/{path[0].lower()}{path[1:]}" if IS_WINDOWS else path)


class Editor:
    """The least that a client of the language server must do."""

    def __init__(self, **variables):
        self.server = subprocess.Popen(
            PROGRAM, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | variables
        )
        self.messages = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self):
        self.ask("initialize", capabilities={}, rootUri=uri("."))
        self.tell("initialized")
        return self

    def __exit__(self, failure, *_):
        try:
            if not failure:
                self._send(id="shutdown", method="shutdown")
                self._wait(lambda message: message.get("id") == "shutdown")
                self._send(method="exit")
                assert self.server.wait(PATIENCE) == 0
        finally:
            self.server.kill()

    def tell(self, method, **params):
        self._send(method=method, params=params)

    def ask(self, method, **params):
        self._send(id=method, method=method, params=params)
        return self._wait(lambda message: message.get("id") == method)["result"]

    def open(self, name):
        text = Path(name).read_text(encoding="utf-8")
        self.tell(
            "textDocument/didOpen", textDocument={"uri": uri(name), "languageId": "ids", "version": 1, "text": text}
        )

    def wait_for_marker(self, name, words):
        def has_it(message):
            params = message.get("params") or {}
            return params.get("uri") == uri(name) and any(words in one["message"] for one in params["diagnostics"])

        self._wait(has_it)

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def _wait(self, is_wanted):
        others = []
        with suppress(queue.Empty):
            while not is_wanted(message := self.messages.get(timeout=PATIENCE)):
                others.append(message)
            return message
        raise AssertionError(f"The server sent only {others}")

    def _listen(self):
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            self.messages.put(json.loads(self.server.stdout.read(int(header.split(b":")[1]))))
