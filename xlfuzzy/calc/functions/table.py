"""The functions that variables and vague data can pass through. `data_only` has all the rest."""

from xlfuzzy.calc.functions import (
    choices,
    conditional_sums,
    information,
    lookups,
    ranges,
    subtotals,
    sums,
)
from xlfuzzy.calc.functions.arguments import Function

FUNCTIONS: dict[str, Function] = {
    name: function
    for group in (sums, conditional_sums, subtotals, lookups, ranges, choices, information)
    for name, function in group.FUNCTIONS.items()
}
