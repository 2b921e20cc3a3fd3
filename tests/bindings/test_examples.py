"""The two Python examples."""

import runpy
import sys

import pytest

from support import IRON_LOSS, ROOT, command, run, table, worst_error

EXAMPLES = ROOT / "examples/bindings"


@pytest.mark.filterwarnings("ignore::remanence.RemanenceWarning")
def test_the_loss_map_passes_through_the_data_sheet(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", ["loss_map.py", str(tmp_path / "map.png")])
    names = runpy.run_path(EXAMPLES / "loss_map.py")
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    rows = {50: names["loss"][0], 1000: names["loss"][-1]}
    entries = [(rows[f][round(10 * B) - 1], loss)
               for f, B, loss in table((IRON_LOSS / "loss.csv").read_text().split("\n", 1)[1])
               if f in rows]
    assert len(entries) == 15
    assert all(drawn == pytest.approx(given, rel=0.03) for drawn, given in entries)


def test_the_finite_elements_match_the_solver(tmp_path):
    result = table(run(sys.executable, EXAMPLES / "finite_elements.py"))
    command("solve", ROOT / "examples/tutorials/1_two_dimensions/case.toml", "--output", tmp_path)
    expected = table((tmp_path / "history.csv").read_text())["all.flux_Wb"]
    error = worst_error(result["flux_Wb"], expected)
    print(f"The flux differs by {error:.2g} of its peak")
    assert error < 1e-4
    peak = abs(expected).max()
    assert abs(result["flux_without_memory_Wb"][-1]) < 1e-6 * peak < 0.1 * peak < abs(expected[-1])
