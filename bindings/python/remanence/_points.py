"""Many points of one material, with their history."""

import math
import threading
import warnings
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, count, number, real_array
from ._diagnostics import InputError, RemanenceWarning
from ._law import Law, checked

MOST_POINTS = 10 ** 12
PICKLE_FORMAT = 1


class Points:
    """Points of one material, each with its own history. They start demagnetised.

    Evaluating never changes history, so a Newton iteration or a line search may try any number of
    fields. `commit` keeps the last. A copy, shallow or deep, goes its own way, as does a pickle.

    Evaluating releases the GIL. To use several cores, give each thread its own `Points`.
    """

    def __init__(self, law: Law, n_points: int, n_components: int = 1) -> None:
        """`n_components` is 1, 2 or 3. Raises `InputError` if the law cannot have that many."""
        self._law = checked(law)
        self._n_components = count("n_components", n_components, 1, 3)
        n_points = count("n_points", n_points, 0, MOST_POINTS)
        # A column for each point, which is how the SIMD kernels read and write them.
        self._state = np.zeros((len(law.state_names(n_components)), n_points))
        self._losses = np.zeros((len(law.loss_names), n_points))
        self._trial_state = np.zeros(self._state.shape)
        self._trial_losses = np.zeros(self._losses.shape)
        self._trial: Literal["none", "pending", "kept"] = "none"
        self._lock = threading.Lock()

    @property
    def law(self) -> Law:
        """The law that they follow."""
        return self._law

    @property
    def n_points(self) -> int:
        """How many there are."""
        return self._state.shape[1]

    @property
    def n_components(self) -> int:
        """Of the fields at each point."""
        return self._n_components

    @property
    def state(self) -> Array:
        """A copy of the committed state: a row for each point, in the order of `state_names`."""
        with self._lock:
            return self._state.T.copy()

    @property
    def loss(self) -> Array:
        """The loss at each point in all committed steps, in J/m^3."""
        with self._lock:
            return np.asarray(self._losses.sum(axis=0))

    @property
    def losses(self) -> dict[str, Array]:
        """The parts of `loss`, by the law's `loss_names`."""
        with self._lock:
            return dict(zip(self._law.loss_names, self._losses.copy()))

    def h_from_b(self, B: ArrayLike, time_step: float = math.inf, *,
                 out: tuple[Array, Array] | None = None) -> tuple[Array, Array]:
        """Tries a step from the committed state to `B`, and returns H and dH/dB.

        `B` and H have the shape (n_points, n_components). Entry `[p, i, j]` of the tangent is
        dH_i / dB_j; with hysteresis it is not symmetric. With one component `B` may be flat, and
        the results then are too. An array of doubles is read where it lies, in any layout.

        `time_step` is in seconds. By default the step is so slow that no eddy current or rate
        effect acts. `out` is a pair of arrays to fill instead of new ones, such as the last result.

        After an `InputError` it is as if there had been no call. After a `ConvergenceError` there
        is nothing to commit. Neither changes history.
        """
        return self._evaluate("B", B, time_step, out)

    def b_from_h(self, H: ArrayLike, time_step: float = math.inf, *,
                 out: tuple[Array, Array] | None = None) -> tuple[Array, Array]:
        """Like `h_from_b`, to a given `H`. Returns B and dB/dH."""
        return self._evaluate("H", H, time_step, out)

    def commit(self) -> None:
        """Keeps the last evaluation as history. A second call adds nothing."""
        with self._lock:
            if self._trial == "none":
                raise InputError("commit: there is no evaluation to keep, or the last one failed; "
                                 "call h_from_b or b_from_h first")
            if self._trial == "pending":
                self._state, self._trial_state = self._trial_state, self._state
                self._trial = "kept"
                self._losses += self._trial_losses

    def copy(self) -> "Points":
        """Points with the same history, and the same evaluation to commit."""
        twin = object.__new__(type(self))
        twin.__setstate__(self.__getstate__())
        return twin

    __copy__ = copy

    def __repr__(self) -> str:
        return f"Points({self._law!r}, n_points={self.n_points}, n_components={self._n_components})"

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            members = {name: value.copy() if isinstance(value, np.ndarray) else value
                       for name, value in vars(self).items() if name != "_lock"}
        return {"layout": self._layout(), "members": members}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state["members"].items():  # shared memory may be read-only
            is_frozen = isinstance(value, np.ndarray) and not value.flags.writeable
            setattr(self, name, np.array(value) if is_frozen else value)
        self._lock = threading.Lock()
        if state["layout"] != self._layout():
            raise InputError("Points: this pickle is of another version, whose state differs; "
                             "open it with the Remanence that wrote it")

    def _layout(self) -> tuple[int, list[str], list[str]]:
        return PICKLE_FORMAT, self._law.state_names(self._n_components), self._law.loss_names

    def _evaluate(self, name: str, given: ArrayLike, time_step: float,
                  out: tuple[Array, Array] | None) -> tuple[Array, Array]:
        field = real_array(name, given)
        time_step = number("time_step", time_step)
        n_points, n = self.n_points, self._n_components
        is_flat = n == 1 and field.shape == (n_points,)
        if field.shape != (n_points, n) and not is_flat:
            raise InputError(f"{name}: its shape is {field.shape}; give ({n_points}, {n}), a row "
                             "of components for each point")
        shapes = (field.shape, field.shape if is_flat else (n_points, n, n))
        conjugate, tangent = map(np.empty, shapes) if out is None else usable(out, shapes, field)

        with self._lock:
            losses = self._trial_losses.T
            arrays = (field.reshape(n_points, n), self._state.T, conjugate.reshape(n_points, n),
                      tangent.reshape(n_points, n * n), self._trial_state.T,
                      *((losses, None) if losses.shape[1] == 1 else (None, losses)))
            earlier, self._trial = self._trial, "none"
            try:
                n_guarded = self._law._material.evaluate(name == "B", n_points, n, time_step,
                                                         arrays)
            except InputError:  # which comes before anything is written
                self._trial = earlier
                raise
            self._trial = "pending"
        if n_guarded > 0:
            warnings.warn("the slope guard acted, so part of this result is not the plain law",
                          RemanenceWarning, stacklevel=3)
        return conjugate, tangent


def usable(out: tuple[Array, Array], shapes: tuple[tuple[int, ...], ...],
           field: Array) -> tuple[Array, Array]:
    if not (isinstance(out, (tuple, list)) and len(out) == 2 and all(
            isinstance(array, np.ndarray) and array.dtype == np.float64 and array.shape == shape
            and array.flags.carray for array, shape in zip(out, shapes))):
        raise InputError("`out`: give two writable, C-contiguous arrays of doubles, with the "
                         f"shapes {shapes[0]} and {shapes[1]}")
    if any(np.may_share_memory(*pair) for pair in (out, (field, out[0]), (field, out[1]))):
        raise InputError("`out`: its arrays overlap each other or the field; give separate ones")
    return out
