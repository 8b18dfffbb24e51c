"""Possibility, necessity, credibility and a budget, against their definitions and SciPy."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support.linked_books import bakery
from tests.support.vague_rows import (
    LINEAR,
    PRODUCTS,
    Seeded,
    grid,
    linked_model,
    measure_of,
    table,
    vertices,
)
from xlfuzzy import InputError, Model, solve, solve_file
from xlfuzzy.model.settings import Settings
from xlfuzzy.reductions.table import reduce

WORST = {"coefficients": "necessity", "level": 1}
BEST = {"coefficients": "possibility", "level": 0}
FAMILIES = pytest.mark.parametrize("formulas", [LINEAR, PRODUCTS], ids=["linear", "products"])
# Settings, whether they mean the best case, and what share of each spread counts.
CASES = [
    ({"coefficients": "necessity", "level": 0.75}, False, 0.75),
    ({"coefficients": "possibility", "level": 0.25}, True, 0.75),
    ({"coefficients": "credibility", "level": 0.375}, True, 0.25),
    ({"coefficients": "credibility", "level": 0.75}, False, 0.5),
    ({"coefficients": "necessity", "level": 1, "budget": 1}, False, 1),
    ({"coefficients": "necessity", "level": 0.75, "budget": 1.5}, False, 0.75),
    ({"coefficients": "necessity", "level": 1, "budget": 0.4}, False, 1),
    ({"coefficients": "necessity", "level": 1, "budget": 0}, False, 1),
]


def plan_of(result):
    return np.array(list(result.variables.values()))


def degrees_of(result):
    return [each.satisfaction for each in (*result.objectives, *result.constraints)]


def helper_count(model, **settings):
    return reduce(model, Settings.read(settings)).helpers.width - len(model.variables)


@pytest.mark.parametrize(
    ("measure", "level", "amount"),
    [
        ("necessity", 1, 8 / 3),
        ("necessity", 0.8, 8.4 / 2.8),
        ("necessity", 0, 5),
        ("possibility", 0.8, 10.4 / 1.8),
        ("possibility", 0, 12),
        ("credibility", 0.25, 11 / 1.5),
        ("credibility", 0.5, 5),
        ("credibility", 0.9, 8.4 / 2.8),
    ],
)
def test_a_high_coefficient_meets_a_low_limit(measure, level, amount):
    model = Model([1], "max", [["(1, 2, 3)"]], "<=", "(8, 10, 12)")
    result = solve(model, coefficients=measure, level=level)
    assert result.variables["x1"] == pytest.approx(amount)
    assert not [each for each in result.warnings if "no effect" in each]


@FAMILIES
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("settings", [case[0] for case in CASES[:4]])
def test_a_satisfaction_is_the_most_that_has_the_measure(settings, seed, formulas):
    made = Seeded(seed, formulas)
    made.relation[2] = "<="
    result, (points, degrees) = solve(made.model(), **settings), grid(made.data, 8)
    plan, measure, level = np.append(plan_of(result), 1), *settings.values()
    for (side,), shown in zip(made.misses(points), degrees_of(result), strict=True):
        met = 1 - side @ plan
        assert measure_of(measure, met >= shown - 1e-7, degrees) >= level
        # A grid overstates a necessity by up to one step, so a failure there may equal the level.
        assert shown == 1 or measure_of(measure, met >= shown + 1e-7, degrees) <= level


def scipy_alpha(made, points):
    """The max-min of the worst case, with a row for each vertex."""
    rows = np.vstack([side for sides in made.misses(points) for side in sides])
    matrix = np.column_stack([rows[:, :3], np.ones(len(rows))])
    found = linprog([0, 0, 0, -1], matrix, 1 - rows[:, 3], bounds=[*made.bounds, (0, 1)])
    return -found.fun if found.success else None


@FAMILIES
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("settings", "share"), [(s, k) for s, best, k in CASES if not best])
def test_the_worst_case_is_that_of_every_vertex(settings, share, seed, formulas):
    made = Seeded(seed, formulas)
    if seed % 2:
        made.bounds = np.where(made.bounds, [-np.inf, np.inf], 0)
    expected = scipy_alpha(made, vertices(made.data, share, settings.get("budget")))
    result = solve(made.model(), trials=0, **settings)
    assert result.alpha == (expected and pytest.approx(expected, abs=1e-7))


WEIGHTS = np.array([0.3, 0.1, 0.2, 0.25, 0.15])
SCORES = {
    "max-min": lambda mu: mu.min(axis=1),
    "augmented": lambda mu: mu.min(axis=1) + 0.001 * mu.mean(axis=1),
    "weighted": lambda mu: mu @ WEIGHTS,
    "weighted-max-min": lambda mu: (mu / WEIGHTS).min(axis=1),
    "torabi-hassini": lambda mu: (mu.min(axis=1) + mu @ WEIGHTS) / 2,
    "priorities": lambda mu: 1e4 * mu[:, 0] + mu[:, 1],
    "sweep": lambda mu: mu[:, :2].min(axis=1),
}


@FAMILIES
@pytest.mark.parametrize("method", SCORES)
@pytest.mark.parametrize("case", [1, 5])
def test_each_method_finds_the_best_whole_plan(case, method, formulas):
    check_whole_plans(Seeded(case + len(method), formulas), method, *CASES[case])


def check_whole_plans(made, method, settings, is_best, share):
    points = vertices(made.data, share, settings.get("budget"))
    plans = np.array(list(itertools.product(*(range(a, b + 1) for a, b in made.bounds))))
    degrees = made.satisfactions(plans, points, is_best=is_best)
    least = np.array([0, 0, 1, 1, 1]) * (settings["level"] if method == "sweep" else 0)
    allowed = degrees[(degrees >= least - 1e-9).all(axis=1)]
    more = {"goal_weight": WEIGHTS[:2], "weight": WEIGHTS[2:], "goal_priority": [1, 2]}
    result = solve(made.model(type="integer", **more), method=method, levels=2, **settings)
    assert result.status == ("optimal" if len(allowed) else "infeasible")
    if len(allowed):
        ours = made.satisfactions(plan_of(result)[None], points, is_best=is_best)
        assert degrees_of(result) == pytest.approx(ours[0], abs=1e-7)
        assert SCORES[method](ours)[0] == pytest.approx(SCORES[method](allowed).max(), abs=1e-6)


def test_bands_reads_a_measure_as_it_would_the_plain_numbers():
    given = {"sense": ["max", "min"], "relation": "<=", "goal": [None, 4], "goal_tolerance": [0, 9]}
    vague = Model([["5 ± 2", 4], [1, "3 ± 2"]], matrix=[["2 ± 1", 1]], rhs="12 ± 4", **given)
    plain = Model([[4, 4], [1, 4]], matrix=[[2.5, 1]], rhs=10, **given)
    ours, theirs = (
        solve(vague, method="bands", coefficients="necessity"),
        solve(plain, method="bands"),
    )
    assert ours.variables == pytest.approx(theirs.variables)
    assert ours.bands == theirs.bands


@pytest.mark.parametrize("seed", range(4))
def test_the_best_case_of_amounts_of_either_sign_is_the_best_of_all_choices(seed):
    random = np.random.default_rng(seed)
    centres, radii = random.integers(-4, 5, (3, 3)), random.integers(1, 5, (3, 3)) / 2
    typed = [
        [f"{c} ± {r}" for c, r in zip(*row, strict=True)]
        for row in zip(centres, radii, strict=True)
    ]
    model = Model(typed[0], "max", typed[1:], "<=", [-2, 1], min=-4, max=[5, 2e3, 3])
    best = -np.inf
    for signs in itertools.product((-1, 1), repeat=3):
        bounds = [
            (0, top) if sign > 0 else (-4, 0) for sign, top in zip(signs, model.max, strict=True)
        ]
        gains, rows = centres[0] + signs * radii[0], centres[1:] - signs * radii[1:]
        if (found := linprog(-gains, rows, [-2, 1], bounds=bounds)).success:
            best = max(best, -found.fun)
    assert solve(model, **BEST).objectives[0].best == pytest.approx(best)


def test_the_portfolio_of_bertsimas_and_sim():
    """At most 5 of 150 returns are at their worst. RSOME's manual prints the optimum."""
    stocks = np.arange(1, 151)
    means, spreads = 1.15 + stocks * 0.05 / 150, 0.05 / 450 * np.sqrt(2 * stocks * 150 * 151)
    twins = {"objectives_low": means - spreads, "objectives_high": means + spreads}
    result = solve(Model(means, "max", [[1] * 150], "=", 1, **twins), budget=5, **WORST)
    assert result.objectives[0].best == pytest.approx(1.1709, abs=5e-5)


def test_no_helper_is_added_where_the_bounds_show_the_sign():
    rows = [["2 ± 1", "3 ± 1", "1 ± 1"], ["4 ± 1", 1, "2 ± 1"]]
    signed = Model(rows[0], "max", rows, ["<=", "="], "9 ± 1", min=[0, -5, 1], max=[None, 0, 4])
    assert helper_count(signed, **WORST) == helper_count(signed, **BEST) == 0
    assert helper_count(signed, budget=4, **WORST) == 0
    free = Model([1, 1, 1], "max", rows, ["<=", "="], "9 ± 1", min=[-np.inf, 0, 0])
    assert helper_count(free, **WORST) == 1

    def spread(**bounds):
        row, limit = lambda a: [a, a * -1, 0], lambda a: [0, 0, 9]
        return linked_model(
            [(8, 10, 10, 12)], [row], [row], [limit], sense="max", relation="<=", **bounds
        )

    assert helper_count(spread(min=[5, 0], max=[None, 5]), **WORST) == 0
    assert helper_count(spread(min=[4, 0], max=[None, 5]), **WORST) == 2


def one_row(data, row, limit, gains=(1, 1), **arguments):
    limits = [lambda *_: [0, 0, limit]]
    goal = [lambda *_: [*gains, 0]]
    return linked_model(data, goal, [row], limits, sense="max", relation="<=", **arguments)


def test_a_product_that_is_monotone_throughout_needs_no_helper():
    data = [(8, 9, 9, 10), (3, 4, 4, 5), (0.5, 0.8, 0.8, 1)]
    model = one_row(data, lambda p, c, y: [p * y - c * y, p * y**2.0 * y, 0], 70, gains=(1, 0))
    assert helper_count(model, **WORST) == helper_count(model, **BEST) == 0
    assert solve(model, **WORST).variables["x1"] == pytest.approx(70 / 7)
    assert solve(model, **BEST).variables["x1"] == pytest.approx(70 / 1.5)


@pytest.mark.parametrize(
    "row",
    [
        lambda a, b: [a**2.0, a**2.0 * 2, 0],
        lambda a, b: [a**2.0, a**2.0 * -1, 0],
        lambda a, b: [a**2.0 * b, 1, b],
        lambda a, b: [(b + 1) * (b + 1), (b + 1) * (b + 1) * -1, a],
    ],
)
@pytest.mark.parametrize(("settings", "pick"), [(WORST, np.max), (BEST, np.min)])
def test_a_power_has_its_exact_extreme_even_between_the_ends(row, settings, pick):
    data = [(-1, 1, 1, 3), (1, 2, 2, 3)]
    reduced = reduce(one_row(data, row, 0, min=-5, max=5), Settings.read(settings))
    for plan in np.random.default_rng(1).uniform(-5, 5, (8, 2)):
        expected = pick(table(row, grid(data)[0]) @ [*plan, 1])
        assert reduced.rows.overrun(reduced.solution(plan)) == pytest.approx([expected])


def test_a_shared_rate_times_many_prices_stays_small_under_a_budget():
    random = np.random.default_rng(2)
    prices, plan = random.uniform(2, 9, 20), random.uniform(0, 5, 20)
    data = [(0.9, 1, 1, 1.3), *np.outer(prices, [0.8, 1, 1, 1.2])]
    rows = [lambda rate, *each: [*(rate * price for price in each), 0]]
    model = linked_model(data, rows, rows, [lambda *_: [0] * 21], sense="max", relation="<=")
    reduced = reduce(model, Settings.read(WORST | {"budget": 3}))
    harms = np.sort(0.2 * prices * plan)[::-1]
    expected = max(prices @ plan + harms[:3].sum(), 1.3 * (prices @ plan + harms[:2].sum()))
    assert reduced.rows.overrun(reduced.solution(plan)) == pytest.approx([expected])
    assert reduced.helpers.width < 300


@pytest.mark.parametrize(("settings", "amount"), [(WORST, 12), (BEST, 18)])
def test_a_fuzzy_tolerance_goes_with_the_measure(settings, amount):
    model = Model([1], "max", [[1]], "<=", 10, tolerance="(2, 4, 8)")
    assert solve(model, **settings).objectives[0].best == pytest.approx(amount)


def test_rows_and_objectives_may_have_different_measures():
    model = Model(["(1, 2, 4)"], "max", [["(1, 2, 4)"]], "<=", 8, objective_constant=5)
    result = solve(model, objective_coefficients="possibility", coefficients="necessity")
    (objective,) = result.objectives
    assert (objective.best, objective.value) == pytest.approx((5 + 3 * 8 / 3, 5 + 2 * 8 / 3))


def solved_book(folder, cells, settings, spread=0.2, **ranges):
    ranges = {
        "data_1_spread": spread,
        "settings": [list(each) for each in settings.items()],
    } | ranges
    path = bakery(folder / "b.xlsx", {"G1": 10, "G2": 2} | cells, {"data_1": "G1:G2"}, **ranges)
    (result,) = solve_file(path)
    return result


def test_one_price_for_buying_and_selling_has_one_value(tmp_path):
    cells = {"D5": "=B2", "D6": "=G1*B2-G1*C2", "E6": 100, "D7": "=C2", "E7": 50}
    result = solved_book(tmp_path, cells, WORST)
    assert plan_of(result) == pytest.approx([50 + 100 / 12, 50])
    assert any("one value within each constraint" in each for each in result.interpretation)


def test_a_datum_has_one_value_on_both_sides(tmp_path):
    cells = {"D5": "=B2", "D6": "=G1*B2", "E6": "=3*G1+6*G2", "D7": "=C2"}
    assert plan_of(solved_book(tmp_path, cells, WORST))[0] == pytest.approx(3 + 6 * 1.6 / 12)


def test_a_best_case_without_bounds_is_refused_until_it_has_them(tmp_path):
    cells = {"D5": "=B2-2*C2", "D6": "=G1*B2-G1*C2", "E6": 100, "D7": "=C2", "E7": 50}
    for bounds in ({}, {"max": 1e12}):
        (fault,) = solved_book(tmp_path, cells, BEST, **bounds).errors
        assert fault.cell == "Model!B6"
        assert "needs a realistic minimum and maximum" in fault.message
    assert plan_of(solved_book(tmp_path, cells, BEST, max=1e6)) == pytest.approx([100 / 8, 0])


def test_an_extreme_that_may_lie_between_the_ends_is_refused(tmp_path):
    cells = {"D6": "=G1*B2-G1^2*C2/20"}
    (fault,) = solved_book(tmp_path, cells, WORST).errors
    assert fault.cell == "Model!B6"
    assert "both rises and falls with Plan!G1" in fault.message
    for cure in ({"coefficients": "centroid"}, WORST | {"confidence": 0.9}):
        assert solved_book(tmp_path, cells, cure).has_plan


def test_a_coefficient_with_a_turning_point_is_refused_by_name(tmp_path):
    (fault,) = solved_book(tmp_path, {"D6": "=(G1^2-19.3*G1)*B2"}, WORST).errors
    assert "Plan!G1" in fault.message


def test_too_many_cases_are_refused():
    def row(*rates):
        growth = rates[0]
        for rate in rates[1:]:
            growth = growth * rate
        return [growth, 1, 0]

    model = one_row([(0.9, 1, 1, 1.1)] * 30, row, 10, gains=(1, 0))
    assert solve(model, **WORST).variables["x1"] == pytest.approx(10 / 1.1**30)
    assert solve(model, budget=1, **WORST).variables["x1"] == pytest.approx(10 / 1.1)
    with pytest.raises(InputError, match="too many cases"):
        solve(model, budget=10, **WORST)


def test_an_objective_keeps_its_measure_under_a_confidence():
    # 90% of the triangle lies above 80 + 20·√0.2. At its worst the gain is 4.5·x1 − |x2| / 2.
    model = Model(
        ["6 ± 1.5", "0 ± 1"], "max", [[1, 0]], "<=", "100 ± 20", min=[0, -5], max=[200, 5]
    )
    result = solve(model, confidence=0.9, objective_coefficients="necessity", level=1, budget=1.5)
    assert plan_of(result) == pytest.approx([80 + 20 * 0.2**0.5, 0], abs=0.2)
    assert result.objectives[0].best == pytest.approx(4.5 * result.variables["x1"], rel=1e-3)
