"""Checks the links of a built site, with their anchors."""

import os
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, file: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.links: set[str] = set()
        self.loads: set[str] = set()  # what the browser fetches unasked
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and (name == "id" or (tag, name) == ("a", "name")):
                self.anchors.add(value)
            elif value and name in ("href", "src"):
                (self.links if tag in ("a", "area") else self.loads).add(value)


def broken_links(site: Path) -> list[str]:
    """Links to other sites are not followed, but a page may load nothing from one."""
    pages = {file: Page(file) for file in sorted(site.rglob("*.html"))}
    faults = []
    for file, page in pages.items():
        for link in sorted(page.links | page.loads):
            parts = urlsplit(link)
            target = Path(os.path.normpath(file.parent / unquote(parts.path or file.name)))
            if parts.netloc or parts.scheme:
                fault = "needs the network" if parts.netloc and link in page.loads else ""
            elif not target.is_file():
                fault = "leads to no file"
            elif target in pages and unquote(parts.fragment) not in pages[target].anchors:
                fault = "leads to no heading"
            else:
                fault = ""
            if fault:
                faults.append(f"{file.relative_to(site)}: {link} {fault}")
    return faults
