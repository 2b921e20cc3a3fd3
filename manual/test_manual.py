"""Tests of the manual's own checks, and of what the pages quote from the sources."""

import re
import tempfile
import unittest
from pathlib import Path

from build_site import ROOT, version
from follow import follow
from links import broken_links
from pages import gather_pages


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_missing_file_or_heading_is_a_broken_link(self) -> None:
        (self.folder / "b.html").write_text('<h1 id="top">')
        (self.folder / "a.html").write_text(
            '<a href="b.html#top"><a href="https://example.org"><a href="b.html#gone">'
            '<img src="c.svg"><script src="https://example.org/d.js"></script>')
        self.assertEqual(broken_links(self.folder), [
            "a.html: b.html#gone leads to no heading",
            "a.html: c.svg leads to no file",
            "a.html: https://example.org/d.js needs the network",
        ])

    def test_a_linked_source_gets_a_page(self) -> None:
        (self.folder / "docs/images").mkdir(parents=True)
        (self.folder / "case.toml").write_text("x = '[a](b)'")
        (self.folder / "README.md").write_text("[one](docs/one.md#top)")
        (self.folder / "docs/one.md").write_text("[case](../case.toml) [lost](../lost.geo)")
        pages = self.folder / "pages"
        self.assertEqual(gather_pages(self.folder, pages), ["docs/one.md: there is no ../lost.geo"])
        self.assertEqual((pages / "index.md").read_text(), "[one](one.md#top)")
        self.assertIn("[case](source/case.toml.md)", (pages / "one.md").read_text())
        self.assertIn("x = '[a](b)'", (pages / "source/case.toml.md").read_text())


class Following(unittest.TestCase):
    PAGE = '```sh\ncd\n```\n```text title="a"\nLoss: 2.7575 W in 3 s\n```\n```sh\ncat a\n```\n'

    def test_what_is_shown_must_be_printed(self) -> None:
        self.assertIsNone(follow(self.PAGE + "```text\nLoss: 2.757 W in ...\n```"))
        self.assertIsNotNone(follow(self.PAGE + "```text\nLoss: 2.77 W in ...\n```"))
        self.assertIsNotNone(follow(self.PAGE + "```text\nLoss: 2.757 J in ...\n```"))

    def test_a_command_must_succeed(self) -> None:
        self.assertIn("status 1", follow(self.PAGE + "```sh\nfalse\ntrue\n```") or "")


class Quotations(unittest.TestCase):
    def test_the_version_is_the_same_everywhere(self) -> None:
        self.assertIn(f"\nversion: {version()}\n", (ROOT / "CITATION.cff").read_text())
        self.assertIn(f"\n## {version()}\n", (ROOT / "docs/releases.md").read_text())

    def test_the_messages_are_those_of_the_program(self) -> None:
        sources = "".join(file.read_text() for top in ("app", "material", "solver")
                          for file in (ROOT / top).rglob("*.[ch]*"))
        sources = re.sub(r'"\s*\n\s*"', "", sources)
        page = (ROOT / "docs/troubleshooting.md").read_text()
        messages = re.findall(r'^### \d+\. "(.+)"$', page, re.MULTILINE)
        self.assertEqual(len(messages), 10)
        for message in messages:
            for phrase in message.split(" ... "):
                self.assertTrue(phrase in sources, phrase)


class CaseKeys(unittest.TestCase):
    """tests/app/new_case.cc holds the page against its table, and these against the readers."""

    def setUp(self) -> None:
        rows = re.findall(r"(?m)^\| (`.*?`) \|", (ROOT / "docs/case-keys.md").read_text())
        self.listed = set(re.findall(r"\w+", " ".join(rows)))
        sources = [file.read_text() for file in (ROOT / "app/case").glob("*.cc")]
        self.readers = "".join(text for text in sources if "Setting &" in text)
        # It lies below the table, so it has its own list for a table in a file.
        self.setting = (ROOT / "material/io/setting.cc").read_text()

    def test_no_reader_has_a_list_of_its_own(self) -> None:
        self.assertEqual(re.findall(r'allow_only\([^;]*\{"[^;]*', self.readers), [])

    def test_every_key_that_is_read_is_listed(self) -> None:
        read = re.findall(r'\b(?:find|entries_of)\("(\w+)"\)', self.readers + self.setting)
        self.assertEqual(set(read) - self.listed, set())

    def test_every_key_that_is_listed_is_read(self) -> None:
        named = re.findall(r'"(\w+)"', self.readers + self.setting)
        self.assertEqual(self.listed - set(named), set())


if __name__ == "__main__":
    unittest.main()
