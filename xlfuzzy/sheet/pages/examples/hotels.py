"""An example whose weights come from pairwise comparisons. Its data is made up."""

from xlfuzzy.fuzzy.ahp import TERMS
from xlfuzzy.sheet.pages.templates.template import Template

_E, _M, _I, _V = TERMS
_LESS = f"1/{_M}"
_OBJECTIVES = ["Price", "Distance to venue", "Distance to centre", "Guest rating", "Comfort"]

CONGRESS_HOTELS = Template(
    variables=8,
    objectives=6,
    constraints=3,
    decision_makers=3,
    title="Congress hotels",
    about="How many of about 500 guests should stay in each hotel? All the data here is made up.",
    source=(
        "Made-up data, in the form of a published study that placed the guests of a congress in "
        "Trabzon by fuzzy AHP and the weighted additive model."
    ),
    contents={
        "variables": [f"Hotel {number}" for number in range(1, 8)],
        "type": ["integer"] * 7,
        "max": [150, 60, 70, 70, 120, 90, 110],
        "objective_names": _OBJECTIVES,
        "objectives": [
            [185, 120, 110, 135, 310, 205, 160],
            [7.5, 19, 22, 15.5, 3.2, 5.1, 9.4],
            [5.2, 21, 17.5, 18, 1.4, 6.8, 3.9],
            [74, 82, 69, 88, 79, 71, 77],
            [80, 86, 72, 84, 91, 76, 78],
        ],
        "sense": ["min", "min", "min", "max", "max"],
        "constraint_names": ["Attendance"],
        "matrix": [[1] * 7],
        "relation": ["="],
        "rhs": ["(475, 500, 525)"],
        "criteria": [*_OBJECTIVES, "Attendance"],
        "pairwise_1": [[_M, _M, _I, _M, _M], [_E, _M, _M, _M], [_M, _E, _M], [_E, _E], [_E]],
        "pairwise_2": [
            [_E, _M, _M, _I, _M],
            [_M, _M, _M, _E],
            [_E, _M, _LESS],
            [_M, _LESS],
            [_LESS],
        ],
        "pairwise_3": [[_LESS, _E, _E, _M, _E], [_M, _M, _V, _M], [_LESS, _M, _E], [_M, _M], [_E]],
    },
    settings={"method": "weighted", "ahp_scale": "trapezoidal"},
)
