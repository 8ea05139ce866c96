"""Gives the tables of a result the caller's own names for rows and groups."""

import pandas as pd

from . import frames
from .command import Call

# The tables whose rows are the data's. In any other, a row is one of the new ones.
_BY_ROW = {"units", "curve", "residuals"}


def restore_labels(tables: dict[str, pd.DataFrame], call: Call, groups: pd.Series | None) -> None:
    """Takes each table's index from the frames of a call, and its groups from some distinct values."""
    for name, table in tables.items():
        source = call.inputs.get("--data" if name in _BY_ROW else "--new")
        if source is not None and "row" in table and table["row"].dtype.kind == "i":
            table.index = source.index.take(table["row"].to_numpy() - 1)
    if groups is None:
        return
    numbers = frames.as_numbers(groups)
    sent = [str(value).strip() for value in frames.inferred(groups)] if numbers is None else numbers
    values = dict(zip(sent, groups.array))
    for table in tables.values():
        for column in {"group", "versus"} & set(table):
            known = {t: values.get(t if numbers is None else float(t), t) for t in set(table[column])}
            table[column] = table[column].map(frames.inferred(pd.Series(known, dtype=object)))
