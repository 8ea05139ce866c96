"""What a call of the command may raise or warn of."""


class FidhostError(Exception):
    """The command or a plugin failed, or is not installed."""


class InputError(FidhostError, ValueError):
    """The data or an argument is at fault.

    row is the label of the frame's row, and column the name of its column, where one is named.
    """

    def __init__(self, message: str, row: object = None, column: object = None) -> None:
        super().__init__(message)
        self.row, self.column = row, column


class FidhostWarning(UserWarning):
    """The result may mislead."""


class PrecisionWarning(FidhostWarning):
    """The result missed its precision or its convergence check."""
