"""`pip install`, with no index, into a fresh environment outside the checkout."""

import os
import sys

import pytest

import remanence
from support import ROOT, run

USE = """
import importlib.metadata, pathlib, remanence
print(importlib.metadata.version("remanence"), remanence.__version__, sep="\\n")
print(remanence.loop(remanence.load("permalloy"), amplitude=400).figures["remanence_T"])
print(pathlib.Path(remanence.__file__).parent)
"""


@pytest.mark.parametrize("source", [".", f"git+{ROOT.as_uri()}"], ids=["checkout", "git"])
def test_pip_installs_a_package_that_works(tmp_path, source):
    if source != "." and not (ROOT / ".git").exists():
        pytest.skip("this is not a git repository")
    environment = {**os.environ, "PIP_NO_INDEX": "1", "PYTHONPATH": ""}
    environment.pop("CCACHE_BASEDIR", None)  # pip builds a clone elsewhere, and must set its own
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--system-site-packages", venv, env=environment)
    run(venv / "bin/pip", "install", source, cwd=ROOT, env=environment)

    listed, compiled, result, folder = run(venv / "bin/python", "-c", USE, cwd=tmp_path,
                                           env=environment).splitlines()
    assert listed == compiled == remanence.__version__
    assert float(result) == pytest.approx(
        remanence.loop(remanence.load("permalloy"), amplitude=400).figures["remanence_T"])
    installed = next(venv.rglob("site-packages/remanence"))
    assert installed.samefile(folder)
    assert (installed / "py.typed").exists() and (installed / "_core.pyi").exists()
    assert not list(ROOT.glob("build-wheel-*"))
