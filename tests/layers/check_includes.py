"""Fails if an include runs against the layers that docs/developing.md draws."""

import re
import sys
from pathlib import Path

MATERIAL = [
    "material/include", "material/core", "material/laws", "material/effects",
    "material/catalogue", "material/io", "material/loops", "material/fit",
]
SOLVER = [
    "solver/mesh/mesh.h", "solver/model.h", "solver/phase_timer.h", "solver/mesh", "solver/linear",
    "solver/formulation", "solver/physics", "solver/results", "solver",
]
# A file may include its own layer and those before it.
LAYERS = [*MATERIAL, "parallel", "plugin/include", "plugin", *SOLVER, "app", "benchmarks"]

PLUGIN_INTERNALS = r"plugin/(?!include/remanence/\w+\.h)"
SOLVER_LIBRARIES = r"gmsh|metis|Epetra|Amesos|AztecOO|Teuchos|ml_|deal\.II/lac/trilinos"
# Beyond that, by folder: what its files must not include.
BARRED = {
    "material": r"deal\.II|mpi\.h",
    "material/include": r"boost|ceres|Eigen|fmt|hwy|toml",
    "parallel": SOLVER_LIBRARIES,
    "plugin": SOLVER_LIBRARIES,
    "solver": PLUGIN_INTERNALS,
    "app": rf"{PLUGIN_INTERNALS}|deal\.II",
    "benchmarks": PLUGIN_INTERNALS,
    # Sharing field code with the finite elements, it would verify nothing.
    "benchmarks/thin_film/fourier": r"plugin|solver|deal\.II",
}


def lies_in(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder + "/")


def layer_of(path: str) -> str | None:
    enclosing = [layer for layer in LAYERS if lies_in(path, layer)]
    return max(enclosing, key=len) if enclosing else None


def resolved(root: Path, source: str, name: str) -> str:
    """The included file's path in the project, or else its name as written."""
    for folder in (Path(source).parent, Path(), Path("material/include"), Path("plugin/include")):
        if (root / folder / name).is_file():
            return (root / folder / name).resolve().relative_to(root.resolve()).as_posix()
    return name


def objection(source: str, target: str) -> str | None:
    own, other = layer_of(source), layer_of(target)
    if own is None:
        return "its folder is in no layer"
    if other is not None and LAYERS.index(other) > LAYERS.index(own):
        return f"{own} lies below {other}"
    for folder, pattern in BARRED.items():
        if lies_in(source, folder) and re.match(pattern, target):
            return f"{folder} must do without it"
    return None


def violations(root: Path) -> list[str]:
    found = []
    for top in sorted({layer.split("/")[0] for layer in LAYERS}):
        for file in sorted([*(root / top).rglob("*.h"), *(root / top).rglob("*.cc")]):
            source = file.relative_to(root).as_posix()
            for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
                include = re.match(r'\s*#\s*include\s*[<"](.+?)[>"]', line)
                cause = include and objection(source, resolved(root, source, include[1]))
                if include and cause:
                    found.append(f"{source}:{number}: it includes {include[1]}, but {cause}")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(__file__).parents[2])) or 0)
