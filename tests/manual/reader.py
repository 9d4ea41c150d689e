"""A reader who starts in an empty folder, and types a page's examples from top to bottom."""

import contextlib
import io
import re
import shlex
import shutil
import tempfile
from pathlib import Path
from types import SimpleNamespace

import httpx

from compliance.web import app
from tests.manual.pages import Block
from tests.web.conftest import serving

USUAL_ADDRESS = "http://127.0.0.1:8000"
_ADDRESS = r"http://127\.0\.0\.1:\d+"
_STEP = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
_FIRST_DEMO = {}
_KEPT = tempfile.TemporaryDirectory()


class Reader:
    def __init__(self, desk, monkeypatch, servers):
        """`servers` is an exit stack, which stops them."""
        self.desk, self.monkeypatch, self.servers = desk.acting("clerk"), monkeypatch, servers
        self.printed = None

    def follow(self, block: Block):
        if block.file:
            self.desk.write(block.file, block.text)
        elif block.language == "console":
            assert block.text.startswith("$ ")
            for line, shown in _STEP.findall(block.text):
                self._type(line, shown)
        elif block.language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(block.text, {})
            self.printed = printed.getvalue()
        elif block.language == "text":
            assert block.text == self.printed
        else:
            raise AssertionError(f"This example cannot be run:\n{block.text}")

    def _type(self, line, shown):
        """What the page shows must be in the answer. A line "…" stands for others between."""
        match shlex.split(line):
            case ["export", setting]:
                self.monkeypatch.setenv(*setting.split("=", 1))
                answer = ""
            case ["compliance", "demo"]:
                answer = self._demo()
            case ["compliance", "serve", *options]:
                answer = self._serve(options)
            case ["compliance", "user", "token", name]:
                answer = self.desk.done("user", "token", name).out
                self.monkeypatch.setenv(f"{name.upper()}_TOKEN", answer.strip())
            case ["compliance", *arguments]:
                outcome = self.desk.run(*arguments)
                may_not_pass = arguments[0] in ("check", "screen") and shown
                assert outcome.status in ((0, 1) if may_not_pass else (0,)), (line, outcome.err)
                answer = outcome.out
            case _:
                raise AssertionError(f"This line cannot be run: {line}")
        for part in shown.split("…\n"):
            assert part.rstrip("\n") in answer, f"{line}\n{answer}"

    def _demo(self):
        """Many pages begin with it, so it runs once, and later readers get a copy of its folder."""
        folder, kept = self.desk.folder / "compliance-demo", Path(_KEPT.name, "demo")
        if _FIRST_DEMO:
            shutil.copytree(kept, folder)
        else:
            _FIRST_DEMO["answer"] = self.desk.done("demo").out
            shutil.copytree(folder, kept)
        return _FIRST_DEMO["answer"]

    def _serve(self, options):
        """The command runs as typed, but its server gets a free port and serves beside the test."""
        listen, addresses = app.listen, []

        def detached(db):
            addresses.append(self.servers.enter_context(serving(db)))
            return SimpleNamespace(run=lambda _: None)

        with self.monkeypatch.context() as patch:
            patch.setattr(app, "listen", lambda host, _: listen(host, 0))
            patch.setattr(app, "server", detached)
            said = self.desk.done("serve", *options).err
        (address,) = addresses
        for path in re.findall(rf"{_ADDRESS}(\S+)", said):
            assert httpx.get(address + path, follow_redirects=True, trust_env=False).is_success
        self.monkeypatch.setenv("COMPLIANCE_URL", address)
        self.monkeypatch.setenv("no_proxy", "127.0.0.1")
        return re.sub(_ADDRESS, USUAL_ADDRESS, said)
