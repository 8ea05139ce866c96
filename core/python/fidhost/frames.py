"""Data frames in the command's binary format, which its Go package frames describes."""

import decimal
import json
import os
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from . import durations
from .errors import InputError

MAGIC = b"fidhost frames 1\n"

Data: TypeAlias = pd.DataFrame | Mapping[Any, Any] | str | os.PathLike[str] | Any


def as_frame(data: Any) -> pd.DataFrame:
    """Takes a pandas or polars frame, a mapping of arrays, or one array of values."""
    if isinstance(data, pd.DataFrame):
        return data
    if type(data).__module__.startswith("polars"):
        columns = data.get_columns() if hasattr(data, "get_columns") else [data]
        return pd.DataFrame({column.name or "x": _from_polars(column) for column in columns})
    try:
        if isinstance(data, Mapping):
            return pd.DataFrame({header: _unrounded(values) for header, values in data.items()})
        if np.ndim(data) != 1 or np.asarray(data).dtype.names:
            return pd.DataFrame(data, dtype=object if isinstance(data, (list, tuple)) else None)
        return pd.DataFrame({getattr(data, "name", None) or "x": _unrounded(data)})
    except (ValueError, TypeError) as error:
        raise InputError(f"the data are no table: {error}") from None


def _unrounded(values: Any) -> Any:
    """Keeps pandas from making floats of a list's identifiers, as it would beside a missing value."""
    return np.array(values, dtype=object) if isinstance(values, (list, tuple)) and _has_ids(values) else values


def _has_ids(values: Any) -> bool:
    """Reports whether some values are whole numbers, and so large that two may be the same float."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    if kind in "iu":
        values = [] if values.isna().all() else [values.min(), values.max()]
    if kind not in "iuO" or any(isinstance(value, float) and value % 1 > 0 for value in values):
        return False
    return any(_is_whole(value) and abs(int(value)) >= 2**53 for value in values)


def _is_whole(value: object) -> bool:
    if isinstance(value, decimal.Decimal):
        return value.is_finite() and value == value.to_integral_value()
    return isinstance(value, (int, np.integer)) and not isinstance(value, np.timedelta64)


def inferred(values: pd.Series) -> pd.Series:
    """Gives a column of objects its own type, unless that would round identifiers."""
    typed = values.infer_objects()
    return values if typed.dtype.kind == "f" and _has_ids(values) else typed


def _from_polars(column: Any) -> Any:
    """Does without pyarrow, which polars's own conversion needs."""
    kind = type(column.dtype).__name__
    if kind == "Enum":
        return pd.Categorical(column.to_list(), categories=column.dtype.categories.to_list())
    if kind == "Categorical" and all(re.match(r"\d{4}([-/.]\d\d?){2}", text) for text in column.drop_nulls().unique()):
        return pd.Categorical(column.to_list())  # as plain text, these labels would be read as dates
    if kind.startswith(("Int", "UInt")) and (column.null_count() or kind.endswith("128")):
        return _unrounded(column.to_list())
    return column.to_numpy()


def as_numbers(values: pd.Series) -> Any:
    """Returns a column's floats, with durations in days, or None if it goes as text, as identifiers do."""
    values = inferred(values)
    if values.dtype.kind == "m":
        values = values / durations.DAY
    kinds = ("floating", "integer", "mixed-integer-float", "decimal")
    if isinstance(values.dtype, pd.CategoricalDtype):
        return None
    if (values.dtype.kind in "iuf" or pd.api.types.infer_dtype(values) in kinds) and not _has_ids(values):
        return values.to_numpy("<f8", na_value=np.nan)
    return None


def timed(frame: pd.DataFrame) -> tuple[str, ...]:
    """Returns the headers of the columns of durations."""
    return tuple(str(header) for header, values in frame.items() if values.infer_objects().dtype.kind == "m")


def _encode_column(values: pd.Series) -> tuple[dict[str, Any], Any]:
    if (numbers := as_numbers(values)) is not None:
        return {}, numbers
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes, levels = values.cat.codes.to_numpy(), values.cat.categories
        about: dict[str, Any] = {"ordered": True}
    else:
        values = inferred(values)  # pandas would infer a type for a Series of objects again
        (codes, levels), about = pd.factorize(values.to_numpy() if values.dtype == object else values), {}
    about["levels"] = [str(level) for level in levels]
    return about, np.where(codes < 0, np.nan, codes).astype("<f8")


def encode(frame: pd.DataFrame, name: str) -> list[Any]:
    """Returns the parts of a file. They are copies, so later changes to the frame miss them."""
    columns, parts = [], []
    for place, header in enumerate(frame.columns):
        about, numbers = _encode_column(frame.iloc[:, place])
        columns.append({"name": str(header), **about})
        parts.append(numbers.tobytes())
    head = {"frames": [{"name": name, "rows": len(frame), "columns": columns}]}
    return [MAGIC, json.dumps(head).encode(), b"\n", *parts]


def read(path: str) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """Returns a file's fields and its tables."""
    with open(path, "rb") as file:
        file.read(len(MAGIC))
        fields, tables = json.loads(file.readline()), {}
        for frame in fields.pop("frames"):
            columns = {}
            for column in frame["columns"]:
                values = np.fromfile(file, "<f8", frame["rows"])
                if column["levels"] is not None:
                    values = np.array(column["levels"], dtype=object)[values.astype(np.intp)]
                elif column["name"] in _WHOLE and not np.isnan(values).any():
                    values = values.astype(np.int64)
                columns[column["name"]] = values
            tables[frame["name"]] = pd.DataFrame(columns, copy=False)
    return fields, tables


_WHOLE = {"row", ".chain", ".iteration", ".draw"}
