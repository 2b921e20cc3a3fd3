"""Jiles, Thoelke and Devine, IEEE Trans. Magn. 28 (1992). Fields are in A/m."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy.integrate import solve_ivp
from scipy.optimize import brentq, root

MS = 1.7e6
AMPLITUDE = 1e4
N_BRANCHES = 6  # the first rise, and on to the third descent


def anhysteretic(He: float, a: float) -> tuple[float, float]:
    """Langevin's Man, and its slope."""
    x = He / a
    if abs(x) < 1e-2:  # the closed forms cancel here
        return MS * (x / 3 - x ** 3 / 45), MS / a * (1 / 3 - x ** 2 / 15)
    return MS * (1 / math.tanh(x) - 1 / x), MS / a * (1 / x ** 2 - 1 / math.sinh(x) ** 2)


@dataclass(frozen=True)
class Material:
    form: str
    k: float
    a: float = 1000
    alpha: float = 1e-3
    c: float = 0.1

    def chi(self, H: float, M: float, delta: int) -> float:
        """dM/dH, with Mirr held still while it would move against the field."""
        Man, slope = anhysteretic(H + self.alpha * M, self.a)
        lag = max(0, delta * (Man - M) / (1 - self.c))  # delta (Man - Mirr)
        if self.form == "1992":  # (9)
            return (1 - self.c) * lag / (self.k - self.alpha * lag) + self.c * slope
        per_He = (1 - self.c) * lag / self.k + self.c * slope  # (4), (5) and (7)
        return per_He / (1 - self.alpha * per_He)

    def branch(self, H: float, M: float, delta: int) -> Callable[[float], float]:
        """M(H) from a point to the next tip."""
        run = solve_ivp(lambda h, m: [self.chi(h, m[0], delta)], (H, delta * AMPLITUDE), [M],
                        "DOP853", dense_output=True, rtol=1e-11, atol=1e-6)
        if not run.success:
            raise ArithmeticError(run.message)
        return lambda h: float(run.sol(h)[0])


def loop(name: str, material: Material) -> dict[str, float]:
    M = material.branch(0, 0, 1)
    first_tip = M(AMPLITUDE)
    for index in range(1, N_BRANCHES):
        delta = 1 if index % 2 == 0 else -1
        M = material.branch(-delta * AMPLITUDE, M(-delta * AMPLITUDE), delta)
    Hc = -brentq(M, -AMPLITUDE, 0)
    values = {"initial chi": material.chi(0, 0, 1), "first tip M, kA/m": first_tip / 1e3,
              "Mr, kA/m": M(0) / 1e3, "Hc, A/m": Hc, "chi at Hc": material.chi(-Hc, 0, -1)}
    return {f"{name}, {material.form} form: {key}": value for key, value in values.items()}


def identify(name: str, Mm: float, chi_m: float, Mr: float, chi_r: float, Hc: float,
             chi_c: float) -> dict[str, float]:
    """The fixed point of the paper's iteration on a column of Table II, solved for at once."""
    chi_in = 57

    def c_and_k(a: float, alpha: float) -> tuple[float, float]:
        c = 3 * a * chi_in / MS  # (18)
        Man, slope = anhysteretic(Hc, a)
        return c, Man / (1 - c) * (alpha + (1 - c) / (chi_c - c * slope))  # (29)

    def misses(unknowns: list[float]) -> list[float]:
        a, alpha = unknowns
        c, k = c_and_k(a, alpha)
        at_remanence, slope = anhysteretic(alpha * Mr, a)
        at_tip, _ = anhysteretic(AMPLITUDE + alpha * Mm, a)
        return [at_remanence + k / (alpha / (1 - c) + 1 / (chi_r - c * slope)) - Mr,  # (36)
                at_tip - (1 - c) * k * chi_m / (alpha * chi_m + 1) - Mm]  # (40)

    solution = root(misses, [1000, 1e-3], tol=1e-11)
    if not solution.success:
        raise ArithmeticError(solution.message)
    a, alpha = solution.x
    c, k = c_and_k(a, alpha)
    return {f"{name} from Table II: {key}": value
            for key, value in {"a": a, "k": k, "alpha": alpha, "c": c}.items()}


def figures() -> dict[str, float]:
    result = {}
    for name, k in (("jiles-a", 500), ("jiles-b", 2000)):
        for form in ("1992", "standard"):
            result.update(loop(name, Material(form, k)))
    return {**result, **identify("jiles-a", 1546e3, 14.3, 503e3, 852, 467, 1208),
            **identify("jiles-b", 1507e3, 25.1, 978e3, 337, 1644, 745)}
