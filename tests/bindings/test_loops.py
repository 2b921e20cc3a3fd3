"""`loop` and `path`, against the command."""

import numpy as np
import pytest

import remanence
from support import STEEL, figures, table, worst_error


@pytest.mark.filterwarnings("ignore:cmd5005")
@pytest.mark.parametrize("material, options, flags", [
    ("permalloy", dict(amplitude="5 Oe"), "--amplitude 5Oe"),
    ("team32", dict(amplitude=300, angle=30, cycles=3), "--amplitude 300 --angle 30 --cycles 3"),
    ("cmd5005", dict(amplitude=400, rate=1e9), "--amplitude 400 --rate 1e9"),
    (STEEL, dict(peak_b=1.5, frequency=50), "--peak-b 1.5 --frequency 50"),
    (STEEL, dict(peak_b=1, frequency=50, rotating=True), "--peak-b 1 --frequency 50 --rotating"),
])
def test_a_loop_is_the_commands(tmp_path, material, options, flags):
    loop = remanence.loop(remanence.load(material), **options)
    expected = figures("loop", material, *flags.split(), "--output", tmp_path / "loop.csv")
    assert {key: None if np.isnan(x) else x for key, x in loop.figures.items()} == expected
    columns = table((tmp_path / "loop.csv").read_text())
    assert loop.time == pytest.approx(columns[columns.dtype.names[0]])
    for letter, field in ("H", loop.H), ("B", loop.B):
        names = [name for name in columns.dtype.names if name[0] == letter]
        for name, component in zip(names, field.reshape(len(field), -1).T):
            assert worst_error(component, columns[name]) < 1e-6


def test_a_path_from_arrays_or_a_file_is_the_commands(tmp_path):
    time = np.linspace(0, 0.02, 50)
    B = np.column_stack([np.sin(314 * time), 0.5 * np.sin(628 * time)])
    file = tmp_path / "path.csv"
    np.savetxt(file, np.column_stack([time, B]), delimiter=",", header="t (s),Bx (T),By (T)",
               comments="")
    expected = figures("loop", STEEL, "--path", file, "--output", tmp_path / "out.csv")
    law = remanence.load(STEEL)
    for path in remanence.path(law, B=B, time=time), remanence.path(law, file):
        assert path.figures == expected
        assert worst_error(path.H[:, 1],
                           table((tmp_path / "out.csv").read_text())["Hy_A_per_m"]) < 1e-6


def test_a_warning_names_the_keyword():
    with pytest.warns(remanence.RemanenceWarning, match="no eddy or excess loss; give `frequency`"):
        remanence.loop(remanence.load(STEEL), peak_b=1)


@pytest.mark.parametrize("drive, options, message", [
    (remanence.loop, {}, "give `amplitude` or `peak_b`"),
    (remanence.loop, dict(amplitude=1, peak_b=1), "give `amplitude` or `peak_b`"),
    (remanence.loop, dict(peak_b=np.nan), "^`peak_b`: "),
    (remanence.loop, dict(amplitude="5 kg"), "^`amplitude`: "),
    (remanence.loop, dict(amplitude=1, rate=1, frequency=1), "^`rate`: "),
    (remanence.loop, dict(amplitude=1, cycles=0), "from 1 to 1000"),
    (remanence.loop, dict(peak_b=1, rotating="False"), "neither True nor False"),
    (remanence.path, dict(H=[1], B=[1]), "one field"),
    (remanence.path, dict(H=[]), "its shape is"),
    (remanence.path, dict(H=np.zeros((2, 9))), r"its shape is \(2, 9\)"),
    (remanence.path, dict(B=[0, np.nan]), "B: it holds nan at point 1"),
    (remanence.path, dict(H=[0, 1], time=[0]), "1 entries for 2 rows"),
    (remanence.path, dict(H=[0, 1], time=[1, 1]), "does not rise in row 1"),
    (remanence.path, dict(file="no-such.csv"), "cannot read this file"),
    (remanence.path, dict(file=[0, 1]), "give an array as H="),
])
def test_bad_drives_are_refused(drive, options, message):
    with pytest.raises(remanence.InputError, match=message):
        drive(remanence.load("permalloy"), **options)
