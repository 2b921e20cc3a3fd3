"""The installed C library, and the C and Fortran programs that draw a loop with it."""

import os
import re

import numpy as np
import pytest

import remanence
from support import BUILD, ROOT, STEEL, command, figures, run, table, worst_error

EXAMPLES = ROOT / "examples/bindings"
STEPS_PER_CYCLE = 400


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD / "bindings/c", "--prefix", prefix)
    return next(prefix.rglob("libremanence.so"))


def pkg_config(library, *flags):
    return run("pkg-config", *flags, "remanence",
               env={**os.environ, "PKG_CONFIG_PATH": str(library.parent / "pkgconfig")}).split()


def test_it_has_a_version_and_exports_the_header_alone(library):
    assert pkg_config(library, "--modversion") == [remanence.__version__]
    assert library.resolve().name == f"libremanence.so.{remanence.__version__}"
    dynamic = run("readelf", "--dynamic", library)
    assert f"[libremanence.so.{remanence.__version__.split('.')[0]}]" in dynamic
    assert not re.search("mpi|deal|ceres", dynamic)
    header = (ROOT / "bindings/c/include/remanence.h").read_text()
    assert set(run("nm", "-D", "--defined-only", "--format=just-symbols", library).split()) == set(
        re.findall(r"^\w[\w *]*\b(remanence_\w+)\(", header, re.MULTILINE))


def drawn_by(library, folder, material, *compiler):
    run(*compiler, *pkg_config(library, "--cflags", "--libs"), "-lm", "-o", "loop", cwd=folder)
    return table(run(folder / "loop", material, env={"LD_LIBRARY_PATH": str(library.parent)}))


def drawn_by_command(folder, material, drive):
    np.savetxt(folder / "path.csv", np.column_stack(list(drive.values())), delimiter=",",
               header=",".join(drive), comments="")
    command("loop", material, "--path", folder / "path.csv", "--output", folder / "loop.csv")
    return table((folder / "loop.csv").read_text())


def test_the_c_program_matches_the_command(library, tmp_path):
    loop = drawn_by(library, tmp_path, STEEL, "cc", EXAMPLES / "loop.c")
    expected = drawn_by_command(tmp_path, STEEL, {"t (s)": loop["t_s"], "B (T)": loop["B_T"]})
    error = worst_error(loop["H_A_per_m"], expected["H_A_per_m"])
    ratio = loop["loss_J_per_m3"][-STEPS_PER_CYCLE:].sum() / figures(
        "loop", STEEL, "--peak-b", 1.5, "--frequency", 50)["loss_J_per_m3"]
    print(f"C: H differs by {error:.2g} of its peak, and the loss by {ratio - 1:.2g}")
    assert error < 1e-6 and ratio == pytest.approx(1, abs=0.005)


def test_the_fortran_program_matches_the_command(library, tmp_path):
    loop = drawn_by(library, tmp_path, "team32", "gfortran",
                    *pkg_config(library, "--variable=fortran_source"), EXAMPLES / "loop.f90")
    expected = drawn_by_command(tmp_path, "team32", {"H (A/m)": loop["H_A_per_m"]})
    error = worst_error(loop["B_T"], expected["B_T"])
    ratio = loop["loss_J_per_m3"][-STEPS_PER_CYCLE:].sum() / figures(
        "loop", "team32", "--amplitude", 500, "--cycles", 4)["loss_J_per_m3"]
    print(f"Fortran: B differs by {error:.2g} of its peak, and the loss by {ratio - 1:.2g}")
    assert error < 1e-6 and ratio == pytest.approx(1, abs=0.005)
