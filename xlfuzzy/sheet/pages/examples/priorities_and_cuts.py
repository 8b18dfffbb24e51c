"""Examples of goals in order, and of the optimum as a fuzzy number. Their data is made up."""

from xlfuzzy.sheet.pages.templates.template import Template

GOAL_PRIORITIES = Template(
    variables=4,
    objectives=4,
    constraints=5,
    title="Goals with priorities",
    about="What should a workshop make, if exports come first, then profit, then the rest?",
    source="All the data here is made up.",
    contents={
        "variables": ["Tables", "Chairs", "Shelves"],
        "type": ["integer"] * 3,
        "objective_names": ["Exports", "Profit", "Offcuts in kg"],
        "objectives": [[200, 40, 30], [90, 35, 60], [6, 1, 4]],
        "sense": ["max", "max", "min"],
        "goal": [22000, 17000, 600],
        "goal_tolerance": [6000, 4000, 400],
        "goal_priority": [1, 2, 3],
        "goal_floor": [None, None, 0.6],
        "constraint_names": ["Timber in m³", "Workshop hours", "About 4 chairs a table"],
        "matrix": [[0.12, 0.03, 0.06], [5, 2, 2], [-4, 1, None]],
        "relation": ["<=", "<=", "="],
        "rhs": [18, 800, 0],
        "tolerance": [None, 100, 40],
        "priority": [None, 3, 3],
        "floor": [None, 0.5, 0.5],
    },
)

FUZZY_OPTIMUM = Template(
    variables=4,
    objectives=1,
    constraints=5,
    title="The fuzzy optimum",
    about="How good or bad could a farm's best margin be, with prices and water still unknown?",
    source="All the data here is made up.",
    contents={
        "variables": ["Wheat", "Potatoes", "Beans"],
        "objective_names": ["Margin"],
        "objectives": [["(700, 850, 950)", "(1300, 2100, 2600)", "(900, 1100, 1400)"]],
        "sense": ["max"],
        "constraint_names": ["Land in hectares", "Water in 1,000 m³", "Labour in hours"],
        "matrix": [
            [1, 1, 1],
            ["(1, 1.2, 1.5)", "(3.5, 4, 5)", "(1.8, 2, 2.4)"],
            [10, "(38, 42, 50)", "(12, 14, 17)"],
        ],
        "relation": ["<="] * 3,
        "rhs": [120, "(200, 260, 290)", 2200],
    },
    settings={"method": "cuts"},
)
