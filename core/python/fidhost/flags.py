"""Turns keyword arguments into the command's flags."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import durations

# These keyword arguments are the command's flags. Any other is an option of the model.
LISTS = {"at", "quantile"}
REPEATED = {"by", "derive", "missing", "event", "input"}
FLAGS = LISTS | REPEATED | {
    "level", "side", "predict", "method", "table", "ess", "draws", "warmup", "chains", "seed",
    "threads", "timeout", "config", "sheet", "skip", "decimal", "drop_missing", "summary_rows",
    "censoring", "dates", "save_units", "n", "replicates", "work", "title", "xlab", "ylab", "size",
}
# These flags are those of fidhost ask. A saved fit remembers the first kind, and not the second.
ASKING = {"--level", "--side", "--at", "--quantile", "--derive", "--predict", "--ess", "--draws"}
SHOWING = {"--table", "--save-units", "--title", "--xlab", "--ylab", "--size", "--decimal",
           "--threads", "--timeout", "--config"}


def rereadable(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Makes a list of each iterator, which would be empty when read again."""
    return {key: list(value) if isinstance(value, Iterator) else value for key, value in settings.items()}


def _items(value: object) -> list[str]:
    """Writes numbers in full, durations as days, and a mapping as its pairs."""
    if isinstance(value, durations.KINDS):
        value = durations.days(value)
    if isinstance(value, Mapping):
        return [f"{key}={','.join(_items(item))}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [text for item in value for text in _items(item)]
    if isinstance(value, bool):
        return [str(value).lower()]
    if isinstance(value, float):
        return [str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(float(value))]
    return [os.fspath(value) if isinstance(value, os.PathLike) else str(value)]


def arguments(settings: Mapping[str, object]) -> list[str]:
    """Turns keyword arguments into flags. A last underscore is dropped, as in from_."""
    words = []
    for key, value in settings.items():
        name = key.removesuffix("_")
        flag = "--" + name.replace("_", "-")
        if value is None:
            continue
        if name in ("columns", "options"):
            words += [f"--{'col' if name == 'columns' else 'set'}={item}" for item in _items(value)]
        elif name == "timeout" and isinstance(value, durations.KINDS):
            words.append(f"{flag}={durations.days(value) * 86400:f}s")
        elif name in REPEATED:
            words += [f"{flag}={item}" for item in _items(value)]
        elif name in FLAGS:
            words.append(f"{flag}={','.join(_items(value))}")
        else:
            words.append(f"--set={name}={','.join(_items(value))}")
    return words


def only(flags: set[str], words: Iterable[str]) -> list[str]:
    """Returns the words that give one of some flags."""
    return [word for word in words if word.partition("=")[0] in flags]
