"""Makes the benchmarks' reference figures again, and fails if the stored ones differ."""

import argparse
import json
import math
import sys
from pathlib import Path

import dove
import getdp
import hodgdon
import jiles
import motor
import raghunathan

TABLE = Path(__file__).with_name("figures.json")
PAPERS = {"dove": dove.figures, "hodgdon": hodgdon.figures, "jiles": jiles.figures,
          "raghunathan": raghunathan.figures}
DIGITS = 8
TOLERANCE = 1e-6  # relative, for other versions of SciPy
GETDP_TOLERANCE = 1e-5  # in Wb; its table has six decimals
QUICK_GETDP_STEPS = 4
MOTOR_TOLERANCES = [2e-3, 2e-5, 2e-5, 2e-5]  # in N m and Wb, for another Gmsh's mesh


def judge(name: str, made: float, stored: float, allowed: float) -> bool:
    agrees = abs(made - stored) <= allowed
    if not agrees:
        print(f"DIFFERS  {name}: made {made:.{DIGITS}g}, stored {stored:.{DIGITS}g}")
    return agrees


def check_papers(write: bool) -> list[bool]:
    made = {paper: {name: float(f"{value:.{DIGITS}g}") for name, value in figures().items()}
            for paper, figures in PAPERS.items()}
    if write:
        TABLE.write_text(json.dumps(made, indent=2, allow_nan=False) + "\n")
    stored = json.loads(TABLE.read_text())
    verdicts = []
    for paper in sorted(made.keys() | stored.keys()):
        new, old = made.get(paper, {}), stored.get(paper, {})
        for name in sorted(new.keys() | old.keys()):
            figure = old.get(name, math.nan)
            verdicts.append(judge(f"{paper}, {name}", new.get(name, math.nan), figure,
                                  TOLERANCE * abs(figure)))
    return verdicts


def check_getdp(n_steps: int) -> list[bool]:
    rows = zip(getdp.linkages(n_steps), getdp.stored_linkages()[:n_steps], strict=True)
    return [judge(f"GetDP's linkage at step {step}", made, stored, GETDP_TOLERANCE)
            for step, (made, stored) in enumerate(rows, 1)]


def check_motor(full: bool, write: bool) -> list[bool]:
    verdicts = []
    for sweep in motor.SWEEPS:
        rows = motor.solve(sweep, sweep.n_positions if full else 1)
        if full and write:
            motor.store(sweep, rows)
        for position, (made, stored) in enumerate(zip(rows, motor.stored(sweep)), 1):
            verdicts += [judge(f"GetDP's {sweep.name} motor at position {position}, {name}",
                               made[i], stored[i], MOTOR_TOLERANCES[i])
                         for i, name in enumerate(motor.HEADINGS)]
    return verdicts


def main() -> int:
    parser = argparse.ArgumentParser("scripts/references", description=__doc__)
    parser.add_argument("--write", action="store_true",
                        help=f"write {TABLE.name} anew, and with --full the motor's tables")
    parser.add_argument("--full", action="store_true",
                        help=f"run all {getdp.N_STEPS} steps of GetDP, not the first "
                        f"{QUICK_GETDP_STEPS}, and all positions of its motor; that takes minutes")
    options = parser.parse_args()
    verdicts = (check_papers(options.write)
                + check_getdp(getdp.N_STEPS if options.full else QUICK_GETDP_STEPS)
                + check_motor(options.full, options.write))
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
