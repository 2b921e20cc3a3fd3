"""Fails if an include runs against the layers that docs/developing.md draws, or is missing."""

import re
import sys
from pathlib import Path

MATERIAL = [
    "material/include", "material/core", "material/laws", "material/effects",
    "material/catalogue", "material/io", "material/loops", "material/fit", "material/commands",
]
SOLVER = [
    "solver/mesh/mesh.h", "solver/model.h", "solver/phase_timer.h", "solver/mesh", "solver/linear",
    "solver/formulation", "solver/physics", "solver/results", "solver",
]
# A file may include its own layer and those before it.
LAYERS = [
    *MATERIAL, "bindings", "parallel", "plugin/include", "plugin", *SOLVER, "app", "benchmarks",
]
TOPS = sorted({layer.split("/")[0] for layer in LAYERS})

PLUGIN_INTERNALS = r"plugin/(?!include/remanence/\w+\.h)"
SOLVER_LIBRARIES = r"gmsh|metis"
# Trilinos 17 has no Epetra, AztecOO, Amesos or ML, so a port must have just one folder to rewrite.
TRILINOS = r"Epetra|Amesos|AztecOO|az_|Ifpack|Teuchos|ml_|deal\.II/lac/trilinos"
TRILINOS_HOME = "solver/linear"
# Beyond that, by folder: what its files must not include.
BARRED = {
    "material": r"deal\.II|mpi\.h",
    "material/include": r"boost|ceres|Eigen|fmt|hwy|toml",
    "bindings": r"deal\.II|mpi\.h",
    "parallel": rf"{SOLVER_LIBRARIES}|bindings",
    "plugin": rf"{SOLVER_LIBRARIES}|bindings|mpi\.h|p[48]est|petsc|deal\.II/lac/petsc",
    "solver": rf"{PLUGIN_INTERNALS}|bindings",
    "app": rf"{PLUGIN_INTERNALS}|bindings|deal\.II",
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
    if re.match(TRILINOS, target) and not (lies_in(source, TRILINOS_HOME) and source[-3:] == ".cc"):
        return f"only the .cc files of {TRILINOS_HOME} may use Trilinos"
    for folder, pattern in BARRED.items():
        if lies_in(source, folder) and re.match(pattern, target):
            return f"{folder} must do without it"
    return None


def files_in(folder: Path) -> list[Path]:
    return sorted([*folder.rglob("*.h"), *folder.rglob("*.cc")])


def violations(root: Path) -> list[str]:
    found = []
    for top in TOPS:
        for file in files_in(root / top):
            source = file.relative_to(root).as_posix()
            for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
                include = re.match(r'\s*#\s*include\s*[<"](.+?)[>"]', line)
                cause = include and objection(source, resolved(root, source, include[1]))
                if include and cause:
                    found.append(f"{source}:{number}: it includes {include[1]}, but {cause}")
    return found


def missing_includes(root: Path) -> list[str]:
    """What compiles without its header here, and not with a later release of the library."""
    found = []
    for top in [*TOPS, "tests"]:
        for file in files_in(root / top):
            text = file.read_text(encoding="utf-8")
            if "fmt::join" in text and "#include <fmt/ranges.h>" not in text:
                found.append(f"{file.relative_to(root)}: for fmt::join, include <fmt/ranges.h>")
    return found


if __name__ == "__main__":
    ROOT = Path(__file__).parents[2]
    sys.exit("\n".join(violations(ROOT) + missing_includes(ROOT)) or 0)
