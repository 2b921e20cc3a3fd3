"""The motor's torque and linkages, from GetDP itself."""

import csv
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).resolve().parents[1] / "motor"
HEADINGS = ["torque_Nm", "A.linkage_Wb", "B.linkage_Wb", "C.linkage_Wb"]
# The band's nodes are 0.25 degrees apart. Where they face each other its triangles all lean one
# way, which adds 0.03 N m. Half way between, they do not.
FIRST_DEGREES = 0.125


class Sweep(NamedTuple):
    name: str
    amps: float
    degrees_a_step: float
    n_positions: int

    @property
    def table(self) -> Path:
        return FOLDER / f"getdp-{self.name}.csv"


SWEEPS = [Sweep("open", 0, 0.5, 62), Sweep("loaded", 10, 2.5, 13)]


def solve(sweep: Sweep, n_positions: int) -> list[list[float]]:
    with tempfile.TemporaryDirectory() as folder:  # GetDP writes beside its input
        mesh = str(Path(folder, "motor.msh"))
        subprocess.run(["gmsh", "-2", str(FOLDER / "moving_band.geo"), "-o", mesh, "-v", "1"],
                       check=True)
        command = ["getdp", shutil.copy(FOLDER / "motor.pro", folder), "-msh", mesh,
                   "-solve", "Sweep", "-v", "1"]
        for name, value in {"first": FIRST_DEGREES, "step": sweep.degrees_a_step,
                            "steps": n_positions, "amps": sweep.amps}.items():
            command += ["-setnumber", name, str(value)]
        subprocess.run(command, check=True)
        numbers = [float(word) for word in Path(folder, "results.txt").read_text().split()[1::2]]
    return [numbers[i:i + len(HEADINGS)] for i in range(0, len(numbers), len(HEADINGS))]


def store(sweep: Sweep, rows: list[list[float]]) -> None:
    lines = [",".join(["angle_deg", *HEADINGS])]
    for position, row in enumerate(rows):
        angle = FIRST_DEGREES + position * sweep.degrees_a_step
        lines.append(",".join([f"{angle:g}", *(f"{value:.7f}" for value in row)]))
    sweep.table.write_text("\n".join(lines) + "\n")


def stored(sweep: Sweep) -> list[list[float]]:
    with sweep.table.open() as file:
        return [[float(row[heading]) for heading in HEADINGS] for row in csv.DictReader(file)]
