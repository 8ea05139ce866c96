"""Data frames in the command's binary format, which its Go package frames describes."""

import json
import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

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
        if isinstance(data, Mapping) or np.ndim(data) != 1 or np.asarray(data).dtype.names:
            return pd.DataFrame(data)
        return pd.DataFrame({getattr(data, "name", None) or "x": data})
    except (ValueError, TypeError) as error:
        raise InputError(f"the data are no table: {error}") from None


def _from_polars(column: Any) -> Any:
    """Does without pyarrow, which polars's own conversion needs."""
    kind = type(column.dtype).__name__
    if kind == "Enum":
        return pd.Categorical(column.to_list(), categories=column.dtype.categories.to_list())
    return column.to_numpy()


def _encode_column(values: pd.Series) -> tuple[dict[str, Any], Any]:
    values = values.infer_objects()
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes, levels = values.cat.codes.to_numpy(), values.cat.categories
        about: dict[str, Any] = {"ordered": True}
    elif values.dtype.kind == "m":
        return {}, (values / pd.Timedelta(days=1)).to_numpy("<f8", na_value=np.nan)
    elif _is_numbers(values):
        return {}, values.to_numpy("<f8", na_value=np.nan)
    else:
        (codes, levels), about = pd.factorize(values), {}
    about["levels"] = [str(level) for level in levels]
    return about, np.where(codes < 0, np.nan, codes).astype("<f8")


def _is_numbers(values: pd.Series) -> bool:
    """Whole numbers too large for a float, as identifiers may be, go as text."""
    if values.dtype.kind in "iu":
        return bool(values.isna().all() or -2**53 <= values.min() and values.max() <= 2**53)
    kinds = ("floating", "integer", "mixed-integer-float", "decimal")
    return values.dtype.kind == "f" or pd.api.types.infer_dtype(values) in kinds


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
