"""Fuzzy linear programming for Excel workbooks.

>>> import xlfuzzy
>>> model = xlfuzzy.Model([2, 3], "min", [[1, 1]], "=", 100, tolerance=10)
>>> xlfuzzy.solve(model).alpha
0.5

Only the names in ``__all__`` are public. The subpackages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlfuzzy.batch.folders.solve_files import solve_files
    from xlfuzzy.batch.solve_file import solve_file
    from xlfuzzy.comparing import compare
    from xlfuzzy.fuzzy.number import FuzzyNumber
    from xlfuzzy.model.errors import InputError
    from xlfuzzy.model.model import Model
    from xlfuzzy.model.result import Result
    from xlfuzzy.solving import solve

__all__ = [
    "FuzzyNumber",
    "InputError",
    "Model",
    "Result",
    "compare",
    "solve",
    "solve_file",
    "solve_files",
]
__version__ = "0.2.0"

# Loaded on first use, so that `xlfuzzy --help` waits for no solver.
_HOMES = {
    "FuzzyNumber": "fuzzy.number",
    "compare": "comparing",
    "solve_files": "batch.folders.solve_files",
    "InputError": "model.errors",
    "Model": "model.model",
    "Result": "model.result",
    "solve": "solving",
    "solve_file": "batch.solve_file",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlfuzzy' has no attribute {name!r}")
    return getattr(import_module(f"xlfuzzy.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
