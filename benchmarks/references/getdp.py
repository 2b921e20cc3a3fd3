"""The gapped core's flux linkage, from GetDP itself."""

import csv
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TABLE = ROOT / "benchmarks/gapped_core/getdp-linkage.csv"
STEPS_A_PERIOD = 200
N_STEPS = 250


def linkages(n_steps: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:  # GetDP writes beside its input
        problem = shutil.copy(TABLE.with_name("core.pro"), folder)
        subprocess.run(["getdp", problem, "-msh", str(ROOT / "meshes/gapped_core.msh"),
                        "-setnumber", "steps", str(STEPS_A_PERIOD),
                        "-setnumber", "periods", str(n_steps / STEPS_A_PERIOD),
                        "-solve", "Sweep", "-v", "1"], check=True)
        return [float(word) for word in Path(folder, "probes.txt").read_text().split()[1::2]]


def stored_linkages() -> list[float]:
    with TABLE.open() as file:
        return [float(row["primary.linkage_Wb"]) for row in csv.DictReader(file)]
