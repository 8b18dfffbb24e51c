"""Models with known answers, as ranges by name without fz_."""

# Petrović-Lazarević and Abraham. The mixer rate of site A is 1 / 8.45.
CONCRETE_CRISP = {
    "variables": [["Site A", "Site B", "Site C"]],
    "objective_names": ["Profit", "Quality", "Worker satisfaction"],
    "objectives": [[12, 10, 11], [9, 10, 7.5], [8, 7, 9]],
    "sense": ["max"] * 3,
    "constraint_names": ["Plant", "Mixers", "Pumps", "Workers", "Other", "A", "B", "C"],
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
}
CONCRETE = CONCRETE_CRISP | {
    "goal": [27000, 21400, 18000],
    "goal_tolerance": [2100, 1700, 1400],
    "tolerance": [200, 23, 10, 74, None, 47, 60, 72],
}
CONCRETE_ALPHA = 0.851764
CONCRETE_PLAN = [783.5041, 747.1059, 892.327]

# The vignette of the R package FuzzyLP, section 3.1.
VIGNETTE = {
    "objectives": [[3, 1]],
    "sense": ["max"],
    "matrix": [[1.875, -1.5], [4.75, 2.125]],
    "relation": ["<=", "<="],
    "rhs": [4, 14.5],
    "tolerance": [5, 6],
}

# Zimmermann (1978).
ZIMMERMANN = {
    "objectives": [[-1, 2], [2, 1]],
    "sense": ["max", "max"],
    "matrix": [[-1, 3], [1, 3], [4, 3], [3, 1]],
    "relation": ["<="] * 4,
    "rhs": [21, 27, 45, 30],
}

# Made up, and worked by hand. With chairs at 4 and tables at 6 + 4u, the profit 24 + 8u meets
# the goal to (8u + 2) / 10, and the wood is met to 1 − u. They are equal at u = 4/9.
SHOP = {
    "variables": [["Chairs", "Tables"]],
    "objective_names": ["Profit"],
    "objectives": [[3, 2]],
    "sense": ["max"],
    "goal": [32],
    "goal_tolerance": [10],
    "constraint_names": ["Wood", "Seats"],
    "matrix": [[1, 1], [1, 0]],
    "relation": ["<=", "<="],
    "rhs": [10, 4],
    "tolerance": [4, None],
}
SHOP_ALPHA = 5 / 9
SHOP_PLAN = [4, 6 + 16 / 9]
SHOP_RESULTS = {
    "status": [None],
    "alpha": [None],
    "solution": [[None, None]],
    "objective_value": [None],
    "goal_satisfaction": [None],
    "usage": [None, None],
    "satisfaction": [None, None],
}
