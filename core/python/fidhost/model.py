"""What a model says of itself."""

import enum
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import fidhost_pb2 as pb

Array = NDArray[np.float64]
Columns = dict[str, Array]


class Kind(enum.Enum):
    """The values that the host lets into a column or an option."""

    REAL = pb.KIND_REAL
    POSITIVE = pb.KIND_POSITIVE
    COUNT = pb.KIND_COUNT
    TEXT = pb.KIND_TEXT  # for an option only


@dataclass(frozen=True)
class Column:
    """A column of numbers. After the first, each has this example value in simulated rows."""

    name: str
    kind: Kind = Kind.REAL
    help: str = ""
    example: float = 1
    synonyms: Sequence[str] = ()


@dataclass(frozen=True)
class Option:
    """A setting, given as --set NAME=VALUE. A model reads it from self.settings."""

    name: str
    default: str
    kind: Kind = Kind.REAL
    help: str = ""
    choices: Sequence[str] = ()


@dataclass(frozen=True)
class Parameter:
    """A parameter, which lies strictly between its ends. Data are simulated at its example."""

    name: str
    example: float
    min: float = -math.inf
    max: float = math.inf

    def value(self, z: Array) -> tuple[Array, Array]:
        """Maps the whole line onto the range, and also returns the map's slope."""
        if math.isfinite(self.min) and math.isfinite(self.max):
            below, above = 1 / (1 + np.exp(-z)), 1 / (1 + np.exp(z))
            return self.min + (self.max - self.min) * below, (self.max - self.min) * below * above
        if math.isfinite(self.min):
            return self.min + np.exp(z), np.exp(z)
        if math.isfinite(self.max):
            return self.max - np.exp(-z), np.exp(-z)
        return z, np.ones_like(z)

    def coordinate(self, value: Any) -> Array:
        """Inverts value(). It is not finite outside the range."""
        theta = np.asarray(value, float)
        if not math.isfinite(self.min) and not math.isfinite(self.max):
            return theta
        above_min = np.log(theta - self.min) if math.isfinite(self.min) else 0
        below_max = np.log(self.max - theta) if math.isfinite(self.max) else 0
        return np.asarray(above_min - below_max, float)


class Refusal(Exception):
    """A fault in the user's data. Say what was found and what to do.

    If one row is at fault, give its index, and the host names the line.
    """

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class Model:
    """What all models share. The docstring of a subclass is its summary, then its details.

    Every function gets arrays that broadcast together. The first column is the
    observation. Any others are the design, and are passed by name to every function.
    """

    name: str
    version = "0.1.0"
    citation = "none given"
    columns: Sequence[Column]
    options: Sequence[Option] = ()
    settings: Mapping[str, Any] = {}

    # The CSV that is fitted when the user gives none. If empty, it is simulated.
    example = ""
    example_note = "given by the model's author"

    def check(self, *args: Any, **design: Any) -> None:
        """Gets the distinct rows, and may raise a Refusal. Each value is already of its kind."""


def shaped(values: Any, shape: tuple[int, ...], function: str) -> Array:
    """Returns what one of a model's functions gave, in the shape that it should have."""
    try:
        if values is not None:
            return np.broadcast_to(np.asarray(values, float), shape)
    except ValueError:
        pass
    found = "None" if values is None else f"shape {np.shape(values)}"
    raise ValueError(f"{function} returned {found} for arguments of shape {shape}")


def pick(design: Columns, rows: Any) -> Columns:
    """Returns some rows of every column."""
    return {name: column[rows] for name, column in design.items()}
