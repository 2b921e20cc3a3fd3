"""Loading and saving materials, and the package's documentation."""

import doctest
import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest

import remanence
from support import BUILD, MU0, STEEL, command, figures, run


def test_a_dict_takes_units_and_arrays():
    rows = np.array([[0, 0], [100, 0.5], [1000, 1.5]])
    law = remanence.load({"law": "curve", "table": rows})
    assert remanence.path(law, H=rows[:, 0]).B == pytest.approx(rows[:, 1])
    assert law.to_dict()["table"] == rows.tolist()
    magnet = remanence.load({"law": "linear", "mu_r": np.float32(2)}, remanence="12 kG")
    assert remanence.path(magnet, H=[1000]).B[0] == pytest.approx(1.2 + 2000 * MU0)


@pytest.mark.filterwarnings("ignore::remanence.RemanenceWarning")
@pytest.mark.parametrize("name", [*remanence.materials(), STEEL])
def test_a_dict_and_a_pickle_keep_every_digit(name):
    law = remanence.load(name)
    expected = remanence.path(law, H=[500, -50]).B
    for twin in remanence.load(law.to_dict()), pickle.loads(pickle.dumps(law)):
        assert np.array_equal(remanence.path(twin, H=[500, -50]).B, expected)


def test_the_command_reads_a_saved_material(tmp_path):
    remanence.load("team32", c=0.3).save(tmp_path / "é.toml")
    assert figures("loop", tmp_path / "é.toml", "--amplitude", 300) == pytest.approx(
        figures("loop", "team32", "--set", "c=0.3", "--amplitude", 300), rel=1e-6)
    with pytest.raises(remanence.InputError, match="cannot write this file"):
        remanence.load("air").save(tmp_path / "no/folder.toml")


@pytest.mark.parametrize("content", [b"law = 'linear'\nmu = 3", b"law = linear", b"\xff\0\0\0"])
def test_a_bad_file_gives_the_message_of_the_command(tmp_path, content):
    file = tmp_path / "bad.toml"
    file.write_bytes(content)
    with pytest.raises(remanence.InputError) as caught:
        remanence.load(file)
    said = subprocess.run([BUILD / "bin/remanence", "loop", file, "--amplitude", "1"], text=True,
                          capture_output=True).stderr
    assert said == f"error: {caught.value}\n"


@pytest.mark.parametrize("material, message", [
    ("permaloy", "permalloy"),
    ("air\0.toml", "null character"),
    ("\udcff.toml", "cannot read this file"),
    (3, "is no material"),
    ({}, "'law' is missing"),
    ({"law": "linear", "mu": 3}, "^material: mu: unknown key"),
    ({"law": "linear", "mu_r": float("nan")}, "^material: mu_r: nan is out of range"),
    ({"law": "linear", "mu_r": None}, "mu_r: None cannot be a parameter"),
    ({"law": "linear", "mu_r": "2\nremanence = 1"}, "^material: mu_r"),
])
def test_bad_materials_are_refused(material, message):
    with pytest.raises(remanence.InputError, match=message):
        remanence.load(material)


def test_a_doubt_is_a_warning_at_the_callers_line(capfd):
    with pytest.warns(remanence.RemanenceWarning, match="material: mu_r") as caught:
        law = remanence.load({"law": "linear", "mu_r": 0.001})
    assert [warning.filename for warning in caught] == [__file__]
    pickle.loads(pickle.dumps(law))  # neither of these may warn again
    remanence.load("air")
    assert capfd.readouterr().err == ""


def test_the_version_is_the_commands():
    assert remanence.__version__ == command("--version").strip()


def test_every_public_name_has_a_docstring():
    for name in remanence.__all__:
        item = getattr(remanence, name)
        members = [member for key, member in vars(item).items() if not key.startswith("_")
                   and (inspect.isfunction(member) or isinstance(member, property))]
        assert all(one.__doc__ for one in [item, *members]), name


def test_the_examples_in_the_docstrings_hold():
    result = doctest.testmod(remanence, extraglobs=vars(remanence))
    assert result.attempted > 8 and result.failed == 0


def test_the_stub_lists_what_is_compiled():
    stub = (BUILD / "python/remanence/_core.pyi").read_text()
    for name in [*vars(remanence._core), *vars(remanence._core.Material)]:
        assert name.startswith("_") or any(
            text in stub for text in (f"def {name}(", f"\n{name}: ", f"class {name}:")), name


def test_it_loads_neither_mpi_nor_deal_ii():
    maps = run(sys.executable, "-c", "import remanence; print(open('/proc/self/maps').read())")
    assert "_core" in maps and "libmpi" not in maps and "libdeal" not in maps
