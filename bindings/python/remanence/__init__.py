"""Laws of magnetic hysteresis: load or fit a material, draw its loops, and give a solver memory.

Everything is in SI, except that angles are in degrees, as in the `remanence` command.

>>> import remanence
>>> points = remanence.Points(remanence.load("permalloy"), n_points=1, n_components=2)
>>> H, dH_dB = points.h_from_b([[0.3, 0.1]])
>>> H.shape, dH_dB.shape
((1, 2), (1, 2, 2))
>>> points.commit()
"""

from . import _core
from ._diagnostics import ConvergenceError, InputError, RemanenceWarning
from ._fit import Fit, FittedCurve, fit
from ._law import Law, load, materials
from ._loop import Trace, loop, path
from ._points import Points

__all__ = [
    "ConvergenceError", "Fit", "FittedCurve", "InputError", "Law", "Points", "RemanenceWarning",
    "Trace", "fit", "load", "loop", "materials", "path",
]
__version__: str = _core.version

# Pickles and tracebacks then hold the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
