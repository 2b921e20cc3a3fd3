"""Gathers the site's pages: the README, docs/, and a page for each source file that they link."""

import os
import re
import shutil
from pathlib import Path

# A block of code, which is left alone, or else the target of a link.
CODE_OR_LINK = re.compile(r"^```.*?^```|\]\((?!\w+:|#)([^)#\s]+)", re.MULTILINE | re.DOTALL)
LANGUAGES = {".cc": "cpp", ".h": "cpp", ".geo": "cpp", ".f90": "fortran", ".pyi": "python"}


class Pages:
    def __init__(self, root: Path, folder: Path) -> None:
        self.root = root
        self.folder = folder
        self.faults: list[str] = []

    def place_of(self, file: Path) -> Path:
        if file == self.root / "README.md":
            return self.folder / "index.md"
        if self.root / "docs" in file.parents:
            return self.folder / file.relative_to(self.root / "docs")
        return self.folder / "source" / f"{file.relative_to(self.root)}.md"

    def add_text(self, file: Path, text: str, base: Path) -> None:
        """Writes the page of `file`. The links in its text start from the folder `base`."""
        page = self.place_of(file)
        page.parent.mkdir(parents=True, exist_ok=True)

        def moved(match: re.Match[str]) -> str:
            if match[1] is None:
                return match[0]
            target = Path(os.path.normpath(base / match[1]))
            if self.root not in target.parents or not target.exists():
                self.faults.append(f"{file.relative_to(self.root)}: there is no {match[1]}")
                return "](#"
            if self.folder / "source" in self.place_of(target).parents:
                self.add_source(target)
            return "](" + os.path.relpath(self.place_of(target), page.parent)

        page.write_text(CODE_OR_LINK.sub(moved, text), encoding="utf-8")

    def add_source(self, file: Path) -> None:
        if self.place_of(file).exists():
            return
        if file.is_dir():
            # Runs leave their results beside a case.
            names = sorted(entry.name for entry in file.iterdir())
            body = "".join(f"- [`{name}`]({name})\n" for name in names
                           if not re.match(r"\.|__pycache__|build|out$|.*-out$", name))
        else:
            language = LANGUAGES.get(file.suffix, file.suffix[1:])
            text = file.read_text(encoding="utf-8", errors="replace")
            body = f"```{language}\n{text.rstrip()}\n```\n"
        self.add_text(file, f"# {file.relative_to(self.root)}\n\n{body}", file)


def gather_pages(root: Path, folder: Path) -> list[str]:
    """Returns the links that lead to no file."""
    shutil.copytree(root / "docs/images", folder / "images")
    pages = Pages(root, folder)
    for file in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
        text = file.read_text(encoding="utf-8")
        # These are made with the site, so in the repository they can only be named.
        text = re.sub(r"`build/manual/site/(api/\S+)`", r'<a href="\1">\1</a>', text)
        pages.add_text(file, text, file.parent)
    return pages.faults
