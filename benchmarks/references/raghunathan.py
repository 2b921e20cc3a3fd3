"""Raghunathan, Melikhov, Snyder and Jiles, Appl. Phys. Lett. 95, 172510 (2009).

The Boltzmann means are integrated as they are defined, with none of the paper's closed forms.
"""

import math

from scipy.integrate import dblquad, quad


def general(h: float, kappa: float, degrees: float) -> float:
    """Man / Ms along a field at an angle to the axis, for an energy of kappa sin^2."""
    gamma = math.radians(degrees)

    def moment(power: int) -> float:
        def integrand(phi: float, theta: float) -> float:
            along = (math.cos(theta) * math.cos(gamma)
                     + math.sin(theta) * math.sin(gamma) * math.cos(phi))
            weight = math.exp(h * along - kappa * math.sin(theta) ** 2)
            return along ** power * weight * math.sin(theta)
        return float(dblquad(integrand, 0, math.pi, 0, math.pi, epsrel=1e-10)[0])

    return moment(1) / moment(0)


def planar(h: float) -> float:
    def moment(power: int) -> float:
        return float(quad(lambda phi: math.cos(phi) ** power * math.exp(h * math.cos(phi)),
                          0, math.pi)[0])

    return moment(1) / moment(0)


def figures() -> dict[str, float]:
    points = [(1, 2, 0), (1, 2, 90), (1, -2, 90), (3, 5, 45), (3, 5, 90), (10, 20, 60)]
    return {**{f"Man/Ms at h = {h}, kappa = {kappa}, {degrees} degrees": general(h, kappa, degrees)
               for h, kappa, degrees in points},
            "The planar limit at h = 2": planar(2)}
