"""Runs the examples, and sets a field beside a plot from each one's report, for docs/images."""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from follow import BLOCK

ROOT = Path(__file__).resolve().parents[1]
WIDTH, HEIGHT = 400, 290  # of the field; a report's plot is 480 wide
PLOT_WIDTH = 480


@dataclass
class Picture:
    case: str
    field: str  # the quantity
    title: str
    plot: str  # its title in the report
    settings: tuple[str, ...] = ()


# The first is of the files on the page, in the folder of the run.
PICTURES = {
    "first-model": Picture("case.toml", "loss", "Loss in the last period", "limb: loop"),
    "field-and-loop": Picture("examples/iron_loss/case.toml", "|B|",
                              "A transformer core at its peak flux", "limb: loop"),
    "inrush": Picture("examples/inrush/case.toml", "|B|", "At the first peak", "Current"),
    "relay": Picture("examples/relay/case.toml", "loss", "Loss; the axis is on the left", "Force",
                     ("mesh.parameters.gap=0.1", "time.end=0.1", "time.steps=50")),
    "ferrite": Picture("examples/ferrite_ring/case.toml", "loss", "Loss in a twelfth of the ring",
                       "middle: loop"),
    "recording-film": Picture("examples/cocr_film/case.toml", "|B|",
                              "The head's field at its peak", "after: waveform"),
}


def found(pattern: str, text: str) -> re.Match[str]:
    match = re.search(pattern, text, re.DOTALL)
    if not match:
        sys.exit(f"error: the report has nothing like {pattern}")
    return match


def composed(picture: Picture, report: str) -> str:
    image, colours, largest = found(
        rf'<img alt="{re.escape(picture.field)}" src="(.*?)".*?to right,(.*?)\)">'
        r".*?<span>([^<]*)</span></div>", report).groups()
    plot = next(svg for svg in re.findall(r"<svg.*?</svg>", report, re.DOTALL)
                if f">{picture.plot}<" in svg)
    height = found(r'height="(\d+)"', plot)[1]
    shades = colours.split(",")
    stops = "".join(f'<stop offset="{i / (len(shades) - 1):.3f}" stop-color="{shade}"/>'
                    for i, shade in enumerate(shades))
    return f"""\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH + PLOT_WIDTH} {height}" \
width="{WIDTH + PLOT_WIDTH}" height="{height}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="white"/>
<linearGradient id="scale">{stops}</linearGradient>
<text x="{WIDTH / 2}" y="20" text-anchor="middle" font-weight="bold">{picture.title}</text>
<image x="5" y="30" width="{WIDTH - 10}" height="{HEIGHT}" href="{image}"/>
<rect x="55" y="{HEIGHT + 36}" width="{WIDTH - 110}" height="10" fill="url(#scale)" stroke="#999"/>
<text x="55" y="{HEIGHT + 60}">0</text>
<text x="{WIDTH - 55}" y="{HEIGHT + 60}" text-anchor="end">{largest}</text>
<g transform="translate({WIDTH} 0)">{plot}</g>
</svg>
"""


def prepare_first_model(program: Path, folder: Path) -> None:
    blocks = BLOCK.findall((ROOT / "docs/first-model.md").read_text(encoding="utf-8"))
    for _, name, body in blocks:
        if name:
            (folder / name).write_text(body, encoding="utf-8")
    fit = next(body for _, _, body in blocks if body.startswith("remanence fit"))
    subprocess.run(["bash", "-ec", f"PATH='{program.parent}':$PATH\n{fit}"], cwd=folder, check=True)


def main(program: Path, names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "examples").symlink_to(ROOT / "examples")
        prepare_first_model(program, folder)
        for name in names or PICTURES:
            picture = PICTURES[name]
            settings = [f"--set={setting}" for setting in picture.settings]
            subprocess.run([str(program), "solve", picture.case, "--output", name, *settings,
                            "--set=output.fields_every=0"], cwd=folder, check=True)
            report = (folder / name / "report.html").read_text(encoding="utf-8")
            (ROOT / f"docs/images/{name}.svg").write_text(composed(picture, report), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
