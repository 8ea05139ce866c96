"""Generalized fiducial confidence intervals: no prior, no tuning.

    result = fidhost.fit("poisson", frame, at=[0.5, 1])
    result.tables["cdf"]
    result.plot()

fit, compare, simulate, study and models run the fidhost command, so they work with any model.

To write a model in NumPy, subclass DensityModel or CountModel, and end the file with
fidhost.serve(MyModel()). The class holds the mathematics alone. The host reads the data, runs the
chains and reports. Print only to standard error: standard output is for the handshake.
"""

import importlib
import sys
import typing

if typing.TYPE_CHECKING:
    from .client import compare, fit, models, simulate, study
    from .counts import CountModel
    from .density import DensityModel
    from .errors import FidhostError, FidhostWarning, InputError, PrecisionWarning
    from .model import Array, Column, Kind, Option, Parameter, Refusal
    from .result import Figure, Result
    from .server import serve

# Each half needs packages that the other does not, so a name is imported when it is first used.
_HOMES = {
    "client": ["compare", "fit", "models", "simulate", "study"],
    "errors": ["FidhostError", "FidhostWarning", "InputError", "PrecisionWarning"],
    "result": ["Figure", "Result"],
    "counts": ["CountModel"],
    "density": ["DensityModel"],
    "model": ["Array", "Column", "Kind", "Option", "Parameter", "Refusal"],
    "server": ["serve"],
}

__all__ = [
    "Array", "Column", "CountModel", "DensityModel", "Kind", "Option", "Parameter", "Refusal",
    "serve", "compare", "fit", "models", "simulate", "study", "Figure", "Result",
    "FidhostError", "FidhostWarning", "InputError", "PrecisionWarning",
]


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names or name == home:
            try:
                module = importlib.import_module("." + home, __name__)
            except ModuleNotFoundError as error:
                remedy = (
                    f"A fit needs pandas and numpy: install them for {sys.executable}."
                    if home in ("client", "result") else
                    "A fidhost plugin needs grpcio, protobuf and numpy: install them for "
                    f"{sys.executable}, or name a Python that has them in the plugin's command."
                )
                raise ModuleNotFoundError(f"{error}. {remedy}") from None
            return module if name == home else getattr(module, name)
    raise AttributeError(f"module 'fidhost' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
