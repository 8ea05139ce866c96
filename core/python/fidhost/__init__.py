"""Write a model for fidhost in NumPy.

Subclass DensityModel or CountModel, and end the file with fidhost.serve(MyModel()).
The class holds the mathematics alone. The host reads the data, runs the chains and
reports. Print only to standard error: standard output is for the handshake.
"""

try:
    from .counts import CountModel
    from .density import DensityModel
    from .model import Array, Column, Kind, Option, Parameter, Refusal
    from .server import serve
except ModuleNotFoundError as error:
    import sys

    raise ModuleNotFoundError(
        f"{error}. A fidhost plugin needs grpcio, protobuf and numpy: install them for "
        f"{sys.executable}, or name a Python that has them in the plugin's command."
    ) from None

__all__ = [
    "Array", "Column", "CountModel", "DensityModel", "Kind", "Option", "Parameter", "Refusal",
    "serve",
]
