"""Examples whose coefficients are fuzzy numbers."""

from xlfuzzy.sheet.pages.templates.template import Template

_YU_LI = (
    'Figures from Yu and Li, "An algorithm for generalized fuzzy binary linear programming '
    'problems" (2001), Example {}.'
)

EQUIPMENT_PURCHASE = Template(
    variables=7,
    objectives=2,
    constraints=5,
    title="Equipment purchase",
    about="Which computer rooms should a department equip, when their use is only roughly known?",
    source=_YU_LI.format(2),
    contents={
        "variables": [f"Room {letter}" for letter in "ABCDEF"],
        "type": ["binary"] * 6,
        "objective_names": ["Use by students"],
        "objectives": [["55 ± 8", "40 ± 5", "50 ± 12", "28 ± 10", "35 ± 7", "43 ± 12"]],
        "sense": ["max"],
        "constraint_names": ["Budget", "One of A, B and C", "One of C, E and F"],
        "matrix": [
            [14, 11, 17, 7, 13, 10],
            [1, 1, 1, None, None, None],
            [None, None, 1, None, 1, 1],
        ],
        "relation": ["<=", ">=", ">="],
        "rhs": [32, 1, 1],
    },
    settings={"method": "yu-li"},
)

INVESTMENT_SELECTION = Template(
    variables=6,
    objectives=2,
    constraints=5,
    title="Investment selection",
    about="Which projects should be funded? Set alpha_min to 0 to see the boldest plan.",
    source=_YU_LI.format("3 and Table 2"),
    contents={
        "variables": [f"Project {number}" for number in range(1, 6)],
        "type": ["binary"] * 5,
        "objective_names": ["Return"],
        "objectives": [
            [
                "(18.5, 20, 23)",
                "(38, 40, 41.5)",
                "(19, 20, 21.5)",
                "(13.8, 15, 16.3)",
                "(28.2, 30, 34.5)",
            ]
        ],
        "sense": ["max"],
        "constraint_names": ["Year 1", "Year 2", "Year 3"],
        "matrix": [
            [6, 5, 3, 7, 9],
            [2, 8, 10, 5, 7],
            ["(7, 8, 9)", "(9, 10, 11)", "(2.5, 3, 3.5)", "(1.5, 2, 2.5)", "(9, 10, 11)"],
        ],
        "relation": ["<="] * 3,
        "rhs": ["(22, 25, 27)"] * 3,
    },
    settings={"method": "yu-li", "alpha_min": 0.5},
)

_PAIRS = [(leader, client) for leader in "123" for client in "ABC"]
PROJECT_ASSIGNMENT = Template(
    variables=10,
    objectives=2,
    constraints=8,
    title="Project assignment",
    about="Which of three leaders should serve each of three clients, to take the fewest days?",
    source=_YU_LI.format(4),
    contents={
        "variables": [f"{leader} serves {client}" for leader, client in _PAIRS],
        "type": ["binary"] * 9,
        "objective_names": ["Days"],
        "objectives": [
            [
                "(8.5, 10, 11)",
                "(14, 15, 16)",
                "(7, 9, 11)",
                "(8, 9, 10)",
                "(16, 18, 19)",
                "(4, 5, 5.5)",
                "(5, 6, 7)",
                "(13, 14, 15)",
                "(2.5, 3, 3.5)",
            ]
        ],
        "sense": ["min"],
        "constraint_names": [f"Leader {n}" for n in "123"] + [f"Client {c}" for c in "ABC"],
        "matrix": [[1 if who in pair else None for pair in _PAIRS] for who in "123ABC"],
        "relation": ["<="] * 3 + ["="] * 3,
        "rhs": [1] * 6,
    },
    settings={"method": "yu-li"},
)

FUZZY_COEFFICIENTS = Template(
    variables=5,
    objectives=3,
    constraints=4,
    title="Fuzzy coefficients",
    about="Two objectives and two constraints, in which nearly every number is a triangle.",
    source=(
        "Figures from equation 9 of Correa-Henao and Peña-Zapata (2015), with the misprint "
        "(-3.5, 1, 0.5) mended to (-3.5, -1, 0.5)."
    ),
    contents={
        "variables": ["x1", "x2", "x3"],
        "objective_names": ["Z1", "Z2"],
        "objectives": [
            ["(9.5, 10, 11)", "(7.3, 8, 8.2)", "(-2, -1, 0)"],
            ["(-9, -8, -7)", -1, "(9, 10, 11.5)"],
        ],
        "sense": ["max", "max"],
        "constraint_names": ["Resource 1", "Resource 2"],
        "matrix": [
            ["(-2, 1, 4)", "(-2, 4, 8)", "(-3.5, -1, 0.5)"],
            ["(-0.5, 2.5, 5.5)", "(-4.3, 1, 3.7)", "(2, 2.4, 2.5)"],
        ],
        "relation": ["<=", "<="],
        "rhs": ["(95, 100, 105)", "(240, 250, 265)"],
    },
)
