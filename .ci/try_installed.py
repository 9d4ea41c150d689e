"""Runs the demo and the web application of this Python's installation, from an empty folder."""

import re
import subprocess
import sys
import tempfile
import threading
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from html import unescape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urldefrag, urlencode, urljoin

COMMAND = Path(sys.executable).with_name("compliance")
PATIENCE_S = 300
BROWSER = urllib.request.build_opener(
    urllib.request.HTTPCookieProcessor(), urllib.request.ProxyHandler({})
)


class Answer(NamedTuple):
    url: str
    content: bytes

    def targets(self, attribute: str) -> list[str]:
        """Where the page's `href` or `src` attributes lead."""
        found = re.findall(rf'\s{attribute}="(.*?)"', self.content.decode())
        return [urldefrag(urljoin(self.url, unescape(target))).url for target in found]


def fetch(url: str, media_type: str, **form: str) -> Answer:
    with BROWSER.open(url, urlencode(form).encode() or None, timeout=PATIENCE_S) as response:
        content = response.read()
        assert content and media_type in response.headers["content-type"], url
        return Answer(response.url, content)


@contextmanager
def served_demo(folder: str) -> Iterator[tuple[str, str]]:
    """The address and the password that the command prints."""
    command = [COMMAND, "demo", "--serve", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as server:
        (watchdog := threading.Timer(PATIENCE_S, server.kill)).start()
        try:
            said = ""
            while not (found := re.search(r"this run: (\S+).*(http://127\S+)", said, re.DOTALL)):
                line = server.stderr.readline()
                assert line, f"The server has stopped:\n{said}"
                said += line
            yield found[2], found[1]
        finally:
            server.terminate()
            print(server.stderr.read(), end="")
            watchdog.cancel()


def browse(address: str, password: str) -> None:
    first = fetch(address, "html")
    csrf = re.search(r'name="csrf" value="(.+?)"', first.content.decode())[1]
    home = fetch(f"{address}sign-in", "html", name="viewer", password=password, csrf=csrf)
    assert home.url == address, "The password was refused."
    fetch(f"{address}static/style.css", "css")
    fetch(f"{address}static/map/map.js", "javascript")
    fetch(f"{address}map/library/bokeh.js", "javascript")
    fetch(f"{address}map/library/bokeh-api.js", "javascript")

    manual = f"{address}help"
    contents = fetch(manual, "html")
    links = {url for url in contents.targets("href") if url.startswith(f"{manual}/docs/")}
    pages = [fetch(url, "html") for url in links if url.endswith(".md")]
    sources = {url for page in (contents, *pages) for url in page.targets("src")}
    pictures = [fetch(url, "image") for url in sources if url.startswith(manual)]
    assert pages and pictures, "The manual has no pages or no pictures."


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        demo = subprocess.run([COMMAND, "demo"], cwd=folder, capture_output=True, text=True)
        assert demo.returncode == 0, demo.stderr
        assert "1,223 kW" in demo.stdout, demo.stdout  # as in the README
        assert Path(folder, "compliance-demo/report.xlsx").stat().st_size
        with served_demo(folder) as (address, password):
            browse(address, password)
    print(f"{COMMAND} runs the demo and the web application.")


if __name__ == "__main__":
    main()
