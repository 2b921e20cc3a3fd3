"""A square iron frame round a conductor, solved for the vector potential A by Newton's method:

    (H(B), curl v) = (J, v)   for all v,   where B = curl A.

A quarter is meshed, with bilinear squares. The flux crosses the two axes at right angles, which is
the natural condition, and A is zero outside. The current rises, swings through a period, and is
removed. It prints the flux through the frame, without memory and with it.

`remanence solve ../tutorials/1_two_dimensions/case.toml` solves the same problem.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

import remanence

Array = NDArray[np.float64]
Iron = Callable[[Array], tuple[Array, Array]]  # H and dH/dB, from B at each of the iron's points

MU0 = 4e-7 * np.pi
N, SIDE = 24, 0.0025  # cells along an axis, and their size in m
WEIGHT = SIDE ** 2 / 4  # of a Gauss point
TIMES = np.arange(1, 61) / 40

# Along one axis, these take the free nodes to the two Gauss points of each cell.
gauss = 0.5 + np.array([[-1], [1]]) / np.sqrt(12)
left, right = sparse.eye(N), sparse.eye(N, k=1)
value = sparse.kron(left, 1 - gauss) + sparse.kron(right, gauss)
slope = sparse.kron(right - left, np.ones((2, 1))) / SIDE
# In the plane, this takes A to Bx and By at each point.
curl = (sparse.kron(sparse.kron(value, slope), [[1], [0]])
        - sparse.kron(sparse.kron(slope, value), [[0], [1]])).tocsr()

ring = np.maximum(*np.indices((2 * N, 2 * N))).ravel() // 8  # 10 mm wide, for each point
is_iron = (ring == 2) | (ring == 3)
load_per_ampere = sparse.kron(value, value).T @ (ring == 0) / np.count_nonzero(ring == 0)


def linearise(A: Array, current: float, iron: Iron) -> tuple[Array, Array]:
    """The residual, and dH/dB at each point."""
    B = (curl @ A).reshape(-1, 2)
    H, dH_dB = B / MU0, np.tile(np.eye(2) / MU0, (len(B), 1, 1))
    H[is_iron], dH_dB[is_iron] = iron(B[is_iron])
    return WEIGHT * curl.T @ H.ravel() - current * load_per_ampere, dH_dB


def newton(A: Array, current: float, iron: Iron) -> Array:
    residual, dH_dB = linearise(A, current, iron)
    for _ in range(50):
        if np.linalg.norm(residual) < 1e-7:  # amperes
            return A
        blocks = sparse.bsr_matrix((dH_dB, np.arange(len(dH_dB)), np.arange(len(dH_dB) + 1)))
        step = spsolve((WEIGHT * curl.T @ blocks @ curl).tocsc(), -residual)
        descent = -residual @ step
        for length in 0.5 ** np.arange(20):  # shortened while it goes far past the minimum
            residual, dH_dB = linearise(A + length * step, current, iron)
            if residual @ step < 0.5 * descent:
                break
        A = A + length * step
    raise RuntimeError(f"Newton's method found no answer at {current:g} A")


def fluxes(iron: Iron, keep_step: Callable[[], None] = lambda: None) -> list[float]:
    """In Wb/m at each time, which is A at the centre."""
    A, history = np.zeros(N * N), []
    for time in TIMES:
        A = newton(A, 200 * np.sin(2 * np.pi * time), iron)
        keep_step()
        history.append(A[0])
    return history


def plain_curve(B: Array) -> tuple[Array, Array]:
    """H = (a + b B^2) B, with no memory."""
    a, b = 400, 300
    nu = a + b * np.sum(B * B, axis=1, keepdims=True)
    return nu * B, nu[:, :, None] * np.eye(2) + 2 * b * B[:, :, None] * B[:, None, :]


without_memory = fluxes(plain_curve)

# These lines, and the call of keep_step above, give the solver memory.
steel = remanence.load(Path(__file__).parent / "../tutorials/1_two_dimensions/steel.toml")
points = remanence.Points(steel, n_points=np.count_nonzero(is_iron), n_components=2)
with_memory = fluxes(points.h_from_b, keep_step=points.commit)

print("t_s,flux_without_memory_Wb,flux_Wb")
for numbers in zip(TIMES, without_memory, with_memory):
    print(*numbers, sep=",")
