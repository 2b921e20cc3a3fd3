"""Follows a page as its reader would, in one shell that starts in the project's root.

A block of `sh` is run. A block with title="NAME" is saved under that name. What any other block
shows must be in the output of the commands before it, where "..." stands for any text in a line.
"""

import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)"
# A page's figures have three digits or more. Another Gmsh may change the fourth.
TOLERANCE = 2e-3
DIVIDER = "=== the next commands ==="


def shows(shown: str, line: str) -> bool:
    pieces = re.split(NUMBER, shown)
    pattern = NUMBER.join(re.escape(words).replace(r"\.\.\.", ".*") for words in pieces[::2])
    match = re.fullmatch(pattern, line)
    return match is not None and all(
        math.isclose(float(stated), float(printed), rel_tol=TOLERANCE)
        for stated, printed in zip(pieces[1::2], match.groups())
    )


def first_missing(shown: str, output: str) -> str | None:
    lines = iter(output.splitlines())
    for wanted in shown.splitlines():
        if not any(shows(wanted, line) for line in lines):
            return wanted
    return None


def follow(page: str) -> str | None:
    """Returns the first fault."""
    script = "set -e\n"
    shown: list[str] = []
    for language, name, body in BLOCK.findall(page):
        if name:
            script += f"cat > '{name}' <<'END OF FILE'\n{body}END OF FILE\n"
        elif language == "sh":
            script += f"echo '{DIVIDER}'\n{body}"
            shown.append("")
        else:
            shown[-1] += body
    with tempfile.TemporaryDirectory() as home:
        cache = os.environ.get("CCACHE_DIR") or subprocess.getoutput("ccache -k cache_dir")
        run = subprocess.run(
            ["bash", "-c", script], cwd=ROOT, env={**os.environ, "HOME": home, "CCACHE_DIR": cache},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        )
    outputs = run.stdout.split(DIVIDER + "\n")[1:]
    if run.returncode != 0:
        return f"a command ended with status {run.returncode}:\n{run.stdout}"
    for lines, output in zip(shown, outputs, strict=True):
        if (missing := first_missing(lines, output)) is not None:
            return f"it shows\n{missing}\nbut the commands printed\n{output}"
    return None


if __name__ == "__main__":
    if fault := follow(Path(sys.argv[1]).read_text(encoding="utf-8")):
        sys.exit(f"error: {sys.argv[1]}: {fault}")
    print(f"{sys.argv[1]}: every command ran, and printed what the page shows")
