"""Builds the manual as one site that needs no network and no server: see scripts/docs."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from links import broken_links
from pages import gather_pages
from python_names import python_page

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build/manual"
SITE = WORK / "site"
KATEX = Path("/usr/share/javascript/katex")

# By folder under api/: the language, and its public files.
REFERENCES = {
    "cpp": ("C++", ["material/include/remanence/*.h", "plugin/include/remanence/*.h"]),
    "c": ("C", ["bindings/c/include/remanence.h"]),
}

SearchEntry = dict[str, str]


def version() -> str:
    match = re.search(r"project\(remanence VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert match
    return match[1]


def run_doxygen(name: str, language: str, patterns: list[str]) -> list[SearchEntry]:
    """Writes one language's reference among the pages, and returns its names."""
    files = [file.relative_to(ROOT) for pattern in patterns for file in sorted(ROOT.glob(pattern))]
    folder, tags = WORK / "pages/api" / name, WORK / f"{name}.tags"
    folder.mkdir(parents=True)
    settings = f"""
        @INCLUDE = manual/Doxyfile
        PROJECT_NAME = "Remanence for {language}"
        PROJECT_NUMBER = {version()}
        INPUT = {" ".join(map(str, files))}
        OPTIMIZE_OUTPUT_FOR_C = {"YES" if language == "C" else "NO"}
        OUTPUT_DIRECTORY = "{folder}"
        GENERATE_TAGFILE = "{tags}"
    """
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT, check=True)
    names = names_in(tags)
    if not names:
        sys.exit(f"error: Doxygen found no names in {', '.join(patterns)}")
    return [
        {"location": f"api/{name}/{place}", "title": title, "text": f"{language}: {whole_name}"}
        for place, (title, whole_name) in names.items()
    ]


def names_in(tags: Path) -> dict[str, tuple[str, str]]:
    """The names in one of Doxygen's tag files, bare and in full, by their page and anchor."""
    names = {}
    for compound in ElementTree.parse(tags).getroot():
        owner = compound.findtext("name", "")
        if compound.get("kind") in ("class", "struct"):
            names[compound.findtext("filename", "")] = (owner.split("::")[-1], owner)
        for member in compound.iter("member"):
            page, name = member.findtext("anchorfile", ""), member.findtext("name", "")
            # The search lists a place under its page, which it must therefore know.
            names.setdefault(page, (owner, owner))
            names[f"{page}#{member.findtext('anchor')}"] = (name, f"{name}, in {owner}")
    return names


def write_search(names: list[SearchEntry]) -> None:
    """A page on the disk may not fetch the index or start a worker, so a script brings both."""
    stored = SITE / "search/search_index.json"
    index = json.loads(stored.read_text())
    index["docs"] = [
        entry for entry in index["docs"] if not entry["location"].startswith("source/")
    ] + names
    worker = next(SITE.glob("assets/javascripts/workers/search*.js")).read_text()
    stored.with_name("offline.js").write_text(
        f"var __search = {{index: Promise.resolve({json.dumps(index)}),\n"
        f"worker: URL.createObjectURL(new Blob([{json.dumps(worker)}]))}};\n"
    )
    stored.unlink()


def pages_without_navigation() -> list[str]:
    navigation = (ROOT / "manual/mkdocs.yml").read_text().split()
    return [
        f"docs/{page.name}: it is not in the nav of manual/mkdocs.yml"
        for page in sorted(ROOT.glob("docs/*.md")) if page.name not in navigation
    ]


def main() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    faults = gather_pages(ROOT, WORK / "pages") + pages_without_navigation()
    shutil.copytree(KATEX, WORK / "pages/katex", ignore=shutil.ignore_patterns("contrib", "*.mjs"))
    names = [entry for name, given in REFERENCES.items() for entry in run_doxygen(name, *given)]
    (WORK / "pages/api/python.md").write_text(python_page(ROOT / "bindings/python/remanence"))
    subprocess.run(
        [sys.executable, "-m", "mkdocs", "build", "--quiet", "-f", "manual/mkdocs.yml"],
        cwd=ROOT, check=True,
    )
    (SITE / "404.html").unlink()  # only a server would show it
    write_search(names)
    faults += broken_links(SITE)
    if faults:
        sys.exit("\n".join(f"error: {fault}" for fault in faults))
    print(f"The manual: {SITE / 'index.html'}")


if __name__ == "__main__":
    main()
