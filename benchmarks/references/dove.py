"""Dove, "Demagnetizing fields in thin magnetic films", Bell Syst. Tech. J. 46 (1967).

Lengths are in mils and fields in Oe, with 4 pi M = 10 kG. Flat films are infinite here, and come
from integrals over the wave number. Tubes minimise their energy by projected gradients.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import quad
from scipy.special import i0e, k0e

Profile = NDArray[np.float64]

FOUR_PI_M = 1e4
MICRON = 1 / 25.4
AMPERE = 4e-3 * math.pi / 25.4e-6  # in Oe mil

FLAT_HK = 4
FLAT_LENGTH = FOUR_PI_M / FLAT_HK * 0.1 * MICRON / 2  # a mode is weakened by 1 + k times this

TUBE_RADIUS = 2.6
PERIOD = 400
N_CELLS = 16000
X = (np.arange(N_CELLS) + 0.5) * PERIOD / N_CELLS - PERIOD / 2


def over_modes(function: Callable[[float], float]) -> float:
    return float(quad(function, 0, math.inf, epsabs=1e-12, epsrel=1e-11)[0])


def linkage(distance: float) -> float:
    """The share of a flat film's peak flux that the pair of wires which drives it encloses."""
    def flux(depth: float) -> float:
        return over_modes(lambda k: math.exp(-k * depth) / (1 + FLAT_LENGTH * k))

    return flux(2 * distance) / flux(distance)


def flat_current(has_partner: bool) -> float:
    """To saturate a film 1 mil from a wire. A partner on the far side turns the other way."""
    def response(k: float) -> float:
        closure = math.exp(-2 * k) if has_partner else 0
        return AMPERE / 2 * math.exp(-k) / (1 + FLAT_LENGTH * k * (1 - closure))

    return FLAT_HK * math.pi / over_modes(response)


def tube_rotation(microns: float, Hk: Profile, distance: float, current: float) -> Profile:
    """M(x) / M of a tube between two wires: the least energy with no value above 1."""
    k = 2 * np.pi * np.fft.rfftfreq(N_CELLS, PERIOD / N_CELLS)
    ka = k[1:] * TUBE_RADIUS
    stiffness = FOUR_PI_M * microns * MICRON * np.append(0, k[1:] * ka * i0e(ka) * k0e(ka))
    # The wires' field on the axis, summed over all periods.
    depth, phase = 2 * np.pi * distance / PERIOD, 2 * np.pi * X / PERIOD
    applied = current * AMPERE / PERIOD * np.sinh(depth) / (np.cosh(depth) - np.cos(phase))

    stiffest = Hk.max() + stiffness.max()
    ratio = math.sqrt(Hk.min() / stiffest)
    momentum = (1 - ratio) / (1 + ratio)  # Nesterov's
    m = ahead = np.zeros(N_CELLS)
    for _ in range(20000):
        torque = applied - Hk * ahead - np.fft.irfft(stiffness * np.fft.rfft(ahead))
        moved = np.minimum(1, ahead + torque / stiffest)
        if stiffest * np.abs(moved - ahead).max() < 1e-8:
            return np.asarray(moved)
        m, ahead = moved, moved + momentum * (moved - m)
    raise ArithmeticError("the tube's rotation did not converge")


def saturated_width() -> float:
    m = tube_rotation(0.69, np.full(N_CELLS, 3.1), 10, 1.14)
    return np.count_nonzero(m == 1) * PERIOD / N_CELLS


def buffered_current(buffer_Hk: float) -> float:
    """To saturate 20 mils at 3 Oe between buffers. Up to there the tube is linear."""
    weak = 0.1
    m = tube_rotation(1, np.where(np.abs(X) < 10, 3.0, buffer_Hk), 7.5, weak)
    return weak / float(m.max())


def figures() -> dict[str, float]:
    return {
        "Fig. 6: saturated width at 1.14 A, mils": saturated_width(),
        **{f"Fig. 12: current to saturate, buffer at {Hk} Oe, A": buffered_current(Hk)
           for Hk in (3, 15, 30)},
        **{f"Fig. 14: flux linkage at {d} mils": linkage(d) for d in (1, 5, 20)},
        "Fig. 15: current to saturate one film, A": flat_current(False),
        "Fig. 15: current to saturate two films, A": flat_current(True),
    }
