"""The compiled half of the package. It is not public."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]
# Rows of seven doubles (the time, H and B), the number of components, and the figures.
_Trace = tuple[bytes, int, dict[str, float]]
# H, the data's B and the model's.
_Curves = list[tuple[list[float], list[float], list[float]]]

version: str
max_text_bytes: int

class Material:
    def law(self) -> str: ...
    def parameters(self) -> str:
        """As JSON, in which a table is a list of its columns."""
    def to_toml(self) -> str: ...
    def loss_names(self) -> list[str]: ...
    def has_symmetric_tangent(self) -> bool: ...
    def state_names(self, n_components: int, /) -> list[str]: ...
    def evaluate(self, is_B: bool, n_points: int, n_components: int, time_step: float,
                 arrays: tuple[_Array | None, ...], /) -> int:
        """Returns how many points were guarded. The arrays have a row for each point: the field,
        the old state, the conjugate, the tangent, the new state, the loss and its channels."""
    def loop(self, name: bytes, options: Mapping[str, object], /) -> _Trace: ...
    def path_of_array(self, name: bytes, is_B: bool, fields: _Array, n_components: int,
                      times: Sequence[float], /) -> _Trace: ...
    def path_of_file(self, name: bytes, file: bytes, columns: str, decimal: str, /) -> _Trace: ...

def take_warnings() -> list[str]:
    """Those of this thread since the last call."""
def built_in_names() -> list[str]: ...
def find(file_or_name: bytes, assignments: Sequence[str], /) -> Material: ...
def build(name: bytes, assignments: Sequence[str], /) -> Material: ...
def write_text(file: bytes, text: str, /) -> None: ...
def fit(options: Mapping[str, object], /) -> tuple[Material, str, str, str, _Curves, _Curves]:
    """The material, the figures as JSON, the report, the file, the loops and the normal curves."""
