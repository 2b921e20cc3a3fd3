"""Batches and their history."""

import copy
import pickle
import sys
import threading
import time
import tracemalloc

import numpy as np
import pytest

import remanence
from support import MU0, STEEL, worst_error

N = 301  # more than two blocks, and no whole packs


def fields(step, n_components=2, n_points=N):
    return 0.6 * np.sin(0.5 * step + np.arange(n_points * n_components)).reshape(n_points, -1)


def magnetised():
    points = remanence.Points(remanence.load("team32"), n_points=N, n_components=2)
    points.h_from_b(fields(0))
    points.commit()
    return points


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_linear_law_is_exact(n):
    points = remanence.Points(remanence.load({"law": "linear", "mu_r": 500}), N, n)
    H, dH_dB = points.h_from_b(fields(0, n))
    assert H == pytest.approx(fields(0, n) / (500 * MU0))
    assert dH_dB == pytest.approx(np.tile(np.eye(n) / (500 * MU0), (N, 1, 1)))
    assert points.b_from_h(H)[0] == pytest.approx(fields(0, n))


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_batch_follows_the_paths_of_its_points(n):
    law = remanence.load(STEEL)
    points = remanence.Points(law, N, n)
    for step in range(6):
        H, _ = points.h_from_b(fields(step, n), time_step=1e-3 if step > 0 else np.inf)
        points.commit()
    for p in 0, 135, 136, N - 1:
        path = remanence.path(law, B=[fields(step, n)[p] for step in range(6)],
                              time=1e-3 * np.arange(6))
        assert worst_error(H[p], np.atleast_1d(path.H[-1])) < 1e-6
        assert points.loss[p] == pytest.approx(path.figures["loss_J_per_m3"])
        assert points.losses["eddy"][p] == pytest.approx(path.figures["eddy_loss_J_per_m3"])


def test_the_tangent_has_a_row_for_each_component_of_the_answer():
    points = magnetised()
    H, dH_dB = points.h_from_b(fields(1))
    nudged, _ = points.h_from_b(fields(1) + [0, 1e-7])
    assert worst_error((nudged - H) / 1e-7, dH_dB[:, :, 1]) < 1e-3
    assert worst_error(dH_dB[:, 1, :], dH_dB[:, :, 1]) > 1e-2


def test_only_commit_changes_history():
    points, twin = magnetised(), magnetised()
    first, _ = points.h_from_b(fields(2))
    points.b_from_h(1000 * fields(5))
    assert np.array_equal(points.state, twin.state)
    assert np.array_equal(points.h_from_b(fields(2))[0], first)
    twin.h_from_b(fields(2))
    for each in points, points, twin:
        each.commit()
    assert np.array_equal(points.state, twin.state) and np.array_equal(points.loss, twin.loss)
    assert not np.array_equal(points.state, magnetised().state)


def with_entry(value):
    B = fields(2)
    B[200, 1] = value
    return B


@pytest.mark.parametrize("B, options, message", [
    (fields(2).T, {}, r"B: its shape is \(2, 301\); give \(301, 2\)"),
    (fields(2).ravel(), {}, "its shape is"),
    (with_entry(np.nan), {}, "B: it holds nan at point 200"),
    (np.asfortranarray(with_entry(-np.inf)), {}, "-inf at point 200"),
    (with_entry(np.nan)[::-1], {}, "nan at point 100"),
    (np.ma.masked_equal(with_entry(9), 9), {}, "masked"),
    (1j * fields(2), {}, "give real numbers"),
    (None, {}, "give real numbers"),
    (fields(2), dict(time_step=0), "time_step"),
    (fields(2), dict(out=(fields(2), fields(2))), "`out`"),
])
def test_bad_input_is_as_if_there_had_been_no_call(B, options, message):
    points, twin = magnetised(), magnetised()
    points.h_from_b(fields(1))
    twin.h_from_b(fields(1))
    with pytest.raises(remanence.InputError, match=message):
        points.h_from_b(B, **options)
    assert np.array_equal(points.state, twin.state)
    points.commit()
    twin.commit()
    assert np.array_equal(points.state, twin.state) and np.array_equal(points.loss, twin.loss)


def test_a_failed_evaluation_cannot_be_committed():
    points = magnetised()
    points.h_from_b(fields(1))
    with pytest.raises(remanence.ConvergenceError, match="at point 200"):
        points.h_from_b(with_entry(1e305))
    with pytest.raises(remanence.InputError, match="no evaluation to keep"):
        points.commit()
    assert np.array_equal(points.state, magnetised().state)


@pytest.mark.filterwarnings("ignore:cmd5005")
def test_the_slope_guard_warns():
    points = remanence.Points(remanence.load("cmd5005"), 1, 2)
    with pytest.warns(remanence.RemanenceWarning, match="slope guard") as caught:
        for angle in np.linspace(0, 20, 200):
            points.h_from_b([0.02 * angle * np.array([np.cos(angle), np.sin(2 * angle)])])
            points.commit()
    assert caught[0].filename == __file__


def test_bad_sizes_are_refused_and_no_points_are_allowed():
    law = remanence.load("team32")
    for arguments in (law, -1, 2), (law, 1.5, 2), (law, 1, 4), ("team32", 1, 2):
        with pytest.raises(remanence.InputError):
            remanence.Points(*arguments)
    assert remanence.Points(law, 0, 2).h_from_b(np.empty((0, 2)))[1].shape == (0, 2, 2)
    assert [x.shape for x in remanence.Points(law, 3).b_from_h([1, 2, 3])] == [(3,), (3,)]


def test_every_layout_gives_the_same_answer():
    points, B = magnetised(), fields(1)
    expected = points.h_from_b(B)
    unaligned = np.frombuffer(b"\0" + B.tobytes(), offset=1).reshape(N, 2)
    for same in (np.asfortranarray(B), np.repeat(B, 2, axis=0)[::2], B[:, ::-1].copy()[:, ::-1],
                 B.astype(">f8"), unaligned, B.tolist()):
        assert all(map(np.array_equal, points.h_from_b(same), expected))
    assert np.array_equal(points.h_from_b(np.broadcast_to(B[0], (N, 2)))[0][0], expected[0][0])


@pytest.mark.parametrize("order", "CF")
def test_a_batch_is_not_copied(order):
    points = remanence.Points(remanence.load("permalloy"), 50_000, 2)
    B = np.asarray(fields(0, n_points=50_000), order=order)
    out = points.h_from_b(B)
    tracemalloc.start()
    result = points.h_from_b(B, out=out)
    points.commit()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < B.nbytes / 50 and result[0] is out[0] and result[1] is out[1]


def test_a_batch_releases_the_gil():
    points = remanence.Points(remanence.load("team32"), 50_000, 2)
    B = fields(0, n_points=50_000)
    seen_running, finished = [], []

    def evaluate():
        while not seen_running and len(finished) < 200:
            finished.append(points.h_from_b(B)[0].shape)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that this thread runs only if the other lets go
    try:
        worker = threading.Thread(target=evaluate)
        worker.start()
        while worker.is_alive() and not points._lock.locked():
            time.sleep(1e-4)
        seen_running.append(points._lock.locked())
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert seen_running == [True]


def through_read_only_buffers(points):
    buffers = []
    data = pickle.dumps(points, protocol=5, buffer_callback=buffers.append)
    return pickle.loads(data, buffers=map(bytes, buffers))


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, through_read_only_buffers,
                                   lambda points: pickle.loads(pickle.dumps(points))])
def test_a_copy_has_the_history_and_goes_its_own_way(clone):
    points = magnetised()
    points.h_from_b(fields(1))
    twin = clone(points)
    twin.commit()
    expected, loss = twin.h_from_b(fields(4))[0], twin.loss
    twin.commit()
    assert np.array_equal(points.state, magnetised().state)
    points.commit()
    assert np.array_equal(points.h_from_b(fields(4))[0], expected)
    assert np.array_equal(points.loss, loss)


def test_a_pickle_with_another_state_is_refused():
    state = magnetised().__getstate__()
    state["layout"][1].reverse()
    with pytest.raises(remanence.InputError, match="another version"):
        object.__new__(remanence.Points).__setstate__(state)
