"""Hodgdon, "Applications of a theory of ferromagnetic hysteresis", LA-UR-87-2722 (1987).

Units are the paper's: kG with Oe for Table 1 and Fig. 1, and kG with kOe for Table 2. In these
alpha is 1. docs/misprints.md lists the misprints that are corrected here.
"""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.optimize import brentq

R = 1.05  # Table 1 was made with this r in (6b)
N_BRANCHES = 10  # enough for a loop to settle to seven figures

Function = Callable[[float], float]


@dataclass(frozen=True)
class SquareLoop:
    """Equations (6)."""

    A1: float
    A2: float
    A3: float
    A4: float
    mu_cl: float
    Bcl: float

    def f(self, B: float) -> float:
        inside = max(-self.Bcl, min(self.Bcl, B))
        return self.A1 * math.tan(self.A2 * inside) + (B - inside) / self.mu_cl

    def g(self, B: float, c: float = 0) -> float:
        """With the rate effect of (11) at the strength c."""
        if abs(B) > self.Bcl:
            return 1 / self.mu_cl
        decay = math.exp(-self.A4 * abs(B) / (R * self.Bcl - abs(B)))
        f_slope = self.A1 * self.A2 / math.cos(self.A2 * B) ** 2
        return f_slope * (1 - self.A3 * decay) * (1 + c * decay)


PERMALLOY = SquareLoop(8.9929e-3, 0.19736, -16.724, 0.56187, 1.5, 7.58)
CMD5005 = SquareLoop(0.3746, 0.5984, -0.76955, 3.7485e-2, 1e-3, 2.5)
C7D = SquareLoop(0.4946, 0.598397, -0.55789, 1.22877e-2, 1e-3, 2.5)
COCR_IN_PLANE = SquareLoop(0.8459, 0.1946, -3.859, 0.5889, 0.013, 7)
COCR_PERPENDICULAR = {
    "cocr-1": SquareLoop(2.759, 0.1675, -2.885, 0.3254, 0.185, 7),
    "cocr-2": SquareLoop(5.676, 0.1271, -1.7074, 0.1147, 0.0275, 7),
}


def branch(f: Function, g: Function, start: tuple[float, float], sign: int,
           to_go: Callable[[float, float], float],
           least_slope: float = -math.inf) -> tuple[float, Function]:
    """Follows dY/dX = sign (f - Y) + g, which is (1) or (3), until to_go(X, Y) is zero.

    Returns the last X, and Y(X) on the way.
    """
    def slope(X: float, Y: list[float]) -> list[float]:
        return [max(least_slope, sign * (f(X) - Y[0]) + g(X))]

    def arrival(X: float, Y: list[float]) -> float:
        return to_go(X, Y[0])

    setattr(arrival, "terminal", True)
    run = solve_ivp(slope, (start[0], sign * 100), [start[1]], "DOP853", dense_output=True,
                    events=arrival, rtol=1e-10, atol=1e-13, max_step=0.5)
    if run.status != 1:
        raise ArithmeticError("a branch never reached its tip")
    return float(run.t[-1]), lambda X: float(run.sol(X)[0])


def settled_descent(f: Function, g: Function, tip: Callable[[float, float], float],
                    least_slope: float = -math.inf,
                    n_branches: int = N_BRANCHES) -> tuple[float, Function]:
    """The last falling branch from the demagnetised state; the tips are where tip(X, Y) is +-1."""
    X, Y = 0.0, 0.0
    for index in range(n_branches):
        sign = 1 if index % 2 == 0 else -1
        X, curve = branch(f, g, (X, Y), sign, lambda x, y: tip(x, y) - sign, least_slope)
        Y = curve(X)
    return -X, curve


def square_loop(name: str, law: SquareLoop, amplitude: float, c: float = 0,
                least_slope: float = -math.inf) -> dict[str, float]:
    tip, H = settled_descent(law.f, lambda B: law.g(B, c), lambda _, H: H / amplitude, least_slope)
    return {f"{name}: Hc, Oe": -H(0), f"{name}: Br, kG": brentq(H, 0, tip)}


def isoperm_loop() -> dict[str, float]:
    """Fig. 1, in which H drives B."""
    mu0, amplitude = 1e-3, 2

    def f(H: float) -> float:
        return 5 * math.atan(1.3 * H) + mu0 * H

    def g(H: float) -> float:
        return (5 * 1.3 / (1 + (1.3 * H) ** 2) + mu0) * (1 - 0.58 * math.exp(-2.3 * abs(H)))

    _, B = settled_descent(f, g, lambda H, _: H / amplitude)
    name = "Fig. 1: Mn-Zn ferrite"
    return {f"{name}: Hc, Oe": -brentq(B, -amplitude, 0), f"{name}: Br, kG": B(0),
            f"{name}: tip, kG": B(amplitude)}


def film_at(name: str, psi: float) -> SquareLoop:
    """Equations (16) and (17), for psi from 0 to pi / 2."""
    h = 1 - math.exp(-4 * psi ** 2) if psi < math.pi / 2 else 1
    ends = zip(astuple(COCR_PERPENDICULAR[name]), astuple(COCR_IN_PLANE))
    return SquareLoop(*(easy + h * (hard - easy) for easy, hard in ends))


def film_coercivity(name: str, degrees: float) -> float:
    law = film_at(name, math.radians(degrees))
    # At 10 kOe one descent from the first tip has settled.
    _, H = settled_descent(law.f, law.g, lambda _, H: H / 10, n_branches=2)
    return -H(0)


def major_branches(law: SquareLoop, H: float) -> tuple[float, float]:
    """J at H on the rising and on the falling major branch, from the integral of (3)."""
    J = np.linspace(-law.Bcl, law.Bcl, 1401)
    f = law.A1 * np.tan(law.A2 * J)
    excess = (-law.A3 * law.A1 * law.A2 / np.cos(law.A2 * J) ** 2
              * np.exp(-law.A4 * np.abs(J) / (R * law.Bcl - np.abs(J))))
    rising = f + np.exp(-J) * cumulative_trapezoid(excess * np.exp(J), J, initial=0)
    return float(np.interp(H, rising, J)), -float(np.interp(-H, rising, J))


def turned_film(name: str, H: float, n_steps: int = 3600) -> tuple[float, float]:
    """J along the normal and in the plane, once H has risen along the normal and turned by pi.

    The paper's projection rule, with J along H held between that direction's major branches as
    docs/hodgdon.md describes. In the limit of small steps nothing else moves J.
    """
    easy = film_at(name, 0)
    J = complex(branch(easy.f, easy.g, (0, 0), 1, lambda _, field: field - H)[0])
    for angle in np.linspace(0, math.pi, n_steps + 1)[1:]:
        heading = complex(math.cos(angle), math.sin(angle))
        lowest, highest = major_branches(film_at(name, min(angle, math.pi - angle)), H)
        along = max(lowest, min(highest, (J / heading).real))
        room = math.sqrt(easy.Bcl ** 2 - along ** 2)
        J = complex(along, max(-room, min(room, (J / heading).imag))) * heading
    return J.real, J.imag


def figures() -> dict[str, float]:
    c = 2.02 + 9.14 * math.log10(96e6 / 9e7)  # the paper's c at 96e6 Oe/s
    guard = 0.02 * CMD5005.A1 * CMD5005.A2  # 2 % of the flattest slope of f
    normal, in_plane = turned_film("cocr-1", 3)
    return {
        **isoperm_loop(),
        **square_loop("Fig. 2: Permalloy", PERMALLOY, 0.12),
        **square_loop("Fig. 5: CMD5005", CMD5005, 5),
        **square_loop("Fig. 6: CMD5005 at 96e6 Oe/s", CMD5005, 12, c, guard),
        **square_loop("Fig. 6 without the guard", CMD5005, 12, c),
        **square_loop("Table 1: C/7D", C7D, 6.6),
        **{f"{name} at {degrees} degrees: Hc, kOe": film_coercivity(name, degrees)
           for name in COCR_PERPENDICULAR for degrees in (0, 10, 20, 30, 40, 60, 90)},
        "cocr-1, 3 kOe turned: J in plane, kG": in_plane,
        "cocr-1, 3 kOe turned: J normal, kG": normal,
    }
