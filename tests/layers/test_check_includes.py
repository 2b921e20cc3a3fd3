"""The check of the layers must object to what is wrong, and to nothing else."""

import tempfile
import unittest
from pathlib import Path

from check_includes import missing_includes, violations

HEADERS = [
    "material/laws/a.h", "material/core/a.h", "plugin/history/a.h", "solver/physics/a.h",
    "plugin/include/remanence/history.h", "plugin/include/remanence/internal/a.h", "bindings/a.h",
]


def objections(source: str, include: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name in [*HEADERS, source]:
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(f"#include {include}\n" if name == source else "")
        return violations(root)


class Layers(unittest.TestCase):
    def test_wrong_includes(self) -> None:
        for source, include in [
            ("material/core/b.cc", '"material/laws/a.h"'),
            ("material/core/b.cc", '"../laws/a.h"'),
            ("material/fit/b.cc", "<remanence/history.h>"),
            ("material/fit/b.cc", "<mpi.h>"),
            ("material/commands/b.cc", '"bindings/a.h"'),
            ("bindings/c/b.cc", "<remanence/history.h>"),
            ("bindings/python/b.cc", "<mpi.h>"),
            ("app/b.cc", '"bindings/a.h"'),
            ("plugin/b.cc", "<gmsh.h>"),
            ("plugin/b.cc", "<mpi.h>"),
            ("plugin/b.cc", "<deal.II/lac/trilinos_vector.h>"),
            ("solver/physics/b.cc", "<Epetra_Vector.h>"),
            ("solver/linear/b.h", "<AztecOO.h>"),
            ("app/b.cc", "<ml_MultiLevelPreconditioner.h>"),
            ("plugin/b.cc", '"solver/physics/a.h"'),
            ("solver/b.cc", '"plugin/history/a.h"'),
            ("solver/b.cc", "<remanence/internal/a.h>"),
            ("solver/formulation/b.cc", '"solver/physics/a.h"'),
        ]:
            with self.subTest(source=source, include=include):
                self.assertEqual(len(objections(source, include)), 1)

    def test_right_includes(self) -> None:
        self.assertEqual(objections("material/laws/b.cc", '"material/core/a.h"'), [])
        self.assertEqual(objections("solver/b.cc", "<remanence/history.h>"), [])
        self.assertEqual(objections("solver/linear/b.cc", "<Amesos.h>"), [])

    def test_missing_includes(self) -> None:
        for header, n_objections in [("format", 1), ("ranges", 0)]:
            with tempfile.TemporaryDirectory() as folder:
                (Path(folder) / "app").mkdir()
                (Path(folder) / "app/a.cc").write_text(f"#include <fmt/{header}.h>\nfmt::join(a)")
                self.assertEqual(len(missing_includes(Path(folder))), n_objections)


if __name__ == "__main__":
    unittest.main()
