"""Examples whose limits and goals have tolerances."""

from xlfuzzy.sheet.pages.templates.template import Template

CONCRETE_PLANT = Template(
    variables=5,
    objectives=5,
    constraints=11,
    title="Concrete plant",
    about="How many cubic metres of concrete should go to each of three building sites in a week?",
    source=(
        'Figures from Petrović-Lazarević and Abraham, "Hybrid fuzzy-linear programming approach '
        'for multi criteria decision making problems".'
    ),
    contents={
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

SUPPLY_PLANNING = Template(
    variables=5,
    objectives=2,
    constraints=6,
    title="Supply planning",
    about="How much revenue can three products earn at each level of satisfaction with pollution?",
    source=(
        'Figures from Vasant, "Application of multi objective fuzzy linear programming in supply '
        'production planning problem" (2004).'
    ),
    contents={
        "variables": ["Product A", "Product B", "Product C"],
        "objective_names": ["Revenue"],
        "objectives": [[5, 10, 12]],
        "sense": ["max"],
        "constraint_names": ["Material X", "Material Y", "Material Z", "Pollution"],
        "matrix": [[2, 8, 4], [3, 1, 4], [4, 0, 2], [1, 2, 2]],
        "relation": ["<="] * 4,
        "rhs": [100, 50, 50, 24.47],
        "tolerance": [None, None, None, 10.11],
    },
    settings={"method": "sweep", "shape": "s-curve"},
)
