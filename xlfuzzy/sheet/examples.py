"""The templates that `xlfuzzy new --example` offers and that templates/ holds."""

from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import standard_key
from xlfuzzy.model.words import listing, quote, suggest
from xlfuzzy.sheet.template import Template

_CONCRETE_PLANT = Template(
    variables=5,
    objectives=5,
    constraints=11,
    title="Concrete plant",
    about="How many cubic metres of concrete should go to each of three building sites in a week?",
    source=(
        'Figures from Petrović-Lazarević and Abraham, "Hybrid fuzzy-linear programming approach '
        'for multi criteria decision making problems".'
    ),
    data={
        "variables": ["Site A", "Site B", "Site C"],
        "type": ["continuous"] * 3,
        "objective_names": ["Profit", "Quality", "Worker satisfaction"],
        "objectives": [[12, 10, 11], [9, 10, 7.5], [8, 7, 9]],
        "sense": ["max"] * 3,
        "goal": [27000, 21400, 18000],
        "goal_tolerance": [2100, 1700, 1400],
        "constraint_names": [
            *("Plant", "Mixers", "Pumps", "Site workers", "Other resource"),
            *("Demand A", "Demand B", "Demand C"),
        ],
        "matrix": [
            [1, 1, 1],
            [0.1183, 0.108, 0.139],
            [0.063, 0.045, 0.038],
            [0.1, 0.117, 0.15],
            [0.033, 0.033, 0.055],
            [1, None, None],
            [None, 1, None],
            [None, None, 1],
        ],
        "relation": ["<="] * 5 + [">="] * 3,
        "rhs": [2520, 294, 126, 924, 294, 588, 756, 903],
        "tolerance": [200, 23, 10, 74, None, 47, 60, 72],
    },
)

EXAMPLES = {"blank": Template(), "concrete_plant": _CONCRETE_PLANT}


def example(name: str) -> Template:
    key = standard_key(name).removesuffix(".xlsx")
    if key not in EXAMPLES:
        known = listing(EXAMPLES, "or", len(EXAMPLES))
        raise InputError(f"{quote(name)} is not an example; use {known}.{suggest(key, EXAMPLES)}")
    return EXAMPLES[key]
