"""Durations, which the command takes as numbers of days."""

import datetime
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .errors import FidhostWarning, InputError

KINDS = (datetime.timedelta, np.timedelta64)
DAY = pd.Timedelta(days=1)
_READ = "durations were read as days in "


def days(duration: Any) -> float:
    if isinstance(duration, np.timedelta64) and np.datetime_data(duration.dtype)[0] in ("Y", "M", "generic"):
        raise InputError(f"the duration {duration} has no fixed length; give it in days")
    try:
        return float(pd.Timedelta(duration) / DAY)
    except (ValueError, OverflowError):
        raise InputError(f"the duration {duration} is too long; give a number of days") from None


def holds(value: Any) -> bool:
    """Reports whether an argument is a duration, or has one among its items."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return any(holds(item) for item in (value.values() if isinstance(value, Mapping) else value))
    return isinstance(value, KINDS)


def among(settings: Mapping[str, object]) -> tuple[str, ...]:
    """Returns the keywords whose values are read as days."""
    return tuple(key for key, value in settings.items() if key != "timeout" and holds(value))


def notes(columns: Iterable[str], keywords: Iterable[str]) -> list[str]:
    """Returns a note that names the durations, if there are any."""
    places = [f'column "{column}"' for column in dict.fromkeys(columns)] + [f"`{key}`" for key in keywords]
    return [f"{_READ}{', '.join(places)}; any other time, given or reported, is in days too"] if places else []


def warn(said: Iterable[str], told: Iterable[str] = ()) -> None:
    """A bare table has no notes, so a warning gives its unit unless the fit that it came from has done so."""
    for note in said:
        if note.startswith(_READ) and not any(other.startswith(_READ) for other in told):
            warnings.warn(note, FidhostWarning, 3)
