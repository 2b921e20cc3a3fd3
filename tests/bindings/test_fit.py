"""`fit`, against the command."""

import pickle

import numpy as np
import pytest

import remanence
from support import IRON_LOSS, command, figures

pytestmark = pytest.mark.filterwarnings("ignore::remanence.RemanenceWarning")
CURVE, LOSS, LOOP = (IRON_LOSS / name for name in ("curve.csv", "loss.csv", "loop.csv"))
SHEET = {"thickness": "0.35mm", "resistivity": 50e-8, "density": 7650}


def columns(file):
    return np.loadtxt(file, delimiter=",", skiprows=2).T


def test_files_and_arrays_give_the_commands_material(tmp_path):
    expected = figures("fit", CURVE, LOSS, "--law", "stop", "--output", tmp_path / "command.toml",
                       *(f"--set={key}={value}" for key, value in SHEET.items()))
    with pytest.warns(remanence.RemanenceWarning, match="no loop was given"):
        fit = remanence.fit(CURVE, LOSS, law="stop", set=SHEET)
    assert fit.figures == expected and fit.quality == "acceptable"
    fit.save(tmp_path / "python.toml")
    assert (tmp_path / "python.toml").read_text() == (tmp_path / "command.toml").read_text()
    assert pickle.loads(pickle.dumps(fit)).law.to_dict() == fit.law.to_dict()
    assert fit.normal_curves[0].model == pytest.approx(fit.normal_curves[0].data, abs=0.02)

    from_arrays = remanence.fit(dict(zip("HB", columns(CURVE))),
                                dict(zip(["f", "B", "P (W/kg)"], columns(LOSS))),
                                law="stop", set=SHEET)
    assert from_arrays.law.to_dict() == fit.law.to_dict()


def test_the_keywords_are_the_flags():
    H, B = columns(LOOP)
    fit = remanence.fit({"H (A/m)": H, "B (T)": B}, law="Jiles-Atherton", max_field="0.8 kA/m",
                        bounds={"c": (0.3, None)}, set={"anhysteretic": "tanh"})
    flags = "--law jiles-atherton --max-field 800 --bounds c=0.3: --anhysteretic tanh"
    assert fit.report == command("fit", LOOP, *flags.split())
    assert fit.loops[0].H.max() <= 800


def test_a_data_sheet_is_met():
    law = remanence.fit({"Hm": "1.2 kA/m", "Bm": 0.47, "Br": "130 mT", "Hc": 13},
                        law="jiles-atherton").law
    loop = remanence.loop(law, amplitude=1200).figures
    assert [loop["tip_B_T"], loop["remanence_T"], loop["coercivity_A_per_m"]] == pytest.approx(
        [0.47, 0.13, 13], rel=0.01)


def test_a_hopeless_fit_warns_and_is_not_saved(tmp_path):
    with pytest.warns(remanence.RemanenceWarning):
        fit = remanence.fit(LOOP, law="jiles-atherton", set={"Ms": 3e5, "a": 100, "alpha": 0})
    assert fit.quality == "hopeless"
    with pytest.raises(remanence.ConvergenceError, match="no material is written"):
        fit.save(tmp_path / "hopeless.toml")


@pytest.mark.parametrize("data, options, message", [
    ([], {}, "there are no data"),
    (["no-such.csv"], {}, "no-such.csv: cannot read this file"),
    ([np.zeros((9, 2))], {}, "no headings"),
    ([{"H": [1, 2], "B": [1]}], {}, r"lengths \[2, 1\]"),
    ([{"H": [1, 2], "B": [1, np.nan]}], {}, r"data\[0\]: B: it holds nan in row 1"),
    ([{"Hc": 10, "Brr": 1}], {}, "Brr"),
    ([CURVE], {}, "add its intrinsic `coercivity`"),
    ([LOSS], {}, 'use law="stop"'),
    ([LOOP], dict(set={"Mss": 1}), "^fit: Mss: unknown key"),
    ([LOOP], dict(bounds={"c": 1}), r"give \(low, high\)"),
    ([LOOP], dict(skip_loop=5), "^`skip_loop`: there is no loop 5"),
])
def test_bad_data_are_refused(data, options, message):
    with pytest.raises(remanence.InputError, match=message):
        remanence.fit(*data, law="jiles-atherton", **options)
