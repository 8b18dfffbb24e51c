"""Made-up models of every method, and a user who does just what their results say."""

import copy
import re

import numpy as np

from xlfuzzy import Model, solve
from xlfuzzy.model.variants import with_fields

METHODS = [
    *("auto", "max-min", "augmented", "weighted", "weighted-max-min", "torabi-hassini"),
    *("priorities", "sweep", "bands", "yu-li", "jimenez", "cuts", "fully-fuzzy", "crisp"),
]
NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?"
_EDIT = re.compile(
    rf'add (?P<more>{NUMBER}) to the (?P<of_goal>goal )?tolerance of "(?P<widened>\w+)"'
    rf'|(?P<way>raise|lower) the (?P<what>\w+) of "(?P<name>\w+)" (?:by|to) (?P<figure>{NUMBER})'
    rf"|lower (?P<setting>alpha_min|level) to (?P<value>{NUMBER})|set bounds to range"
)


def number(text):
    return float(text.replace(",", ""))


class Planner:
    """The numbers and settings that a user has typed.

    `shares` are tolerances as shares of their limits, and `spreads` the ± shares of the limits.
    """

    def __init__(self, seed, method, conflicting=False):
        random = np.random.default_rng([seed, METHODS.index(method), conflicting])

        def sometimes(chance):
            return random.random() < chance

        alone = method in ("yu-li", "jimenez", "cuts", "fully-fuzzy")
        k = 2 if method == "bands" else 1 if alone or sometimes(0.6) else 2
        unit = random.choice([1, 1, 1e4])
        matrix = random.uniform(1, 6, (5, 4)).round(2)
        point = random.uniform(2, 9, 4)
        relation = ["<=", "<=", "<=", ">=", "=" if sometimes(0.25) else "<="]
        need = random.uniform(1.5, 2.2) if conflicting and sometimes(0.7) else 1.15
        factors = [1, 1.05, 1.02, need if conflicting else 0.8, 1.0]
        matrix[3] = matrix[3] / 4 + matrix[0] * 0.75 if conflicting else matrix[3]
        gains = random.uniform(1, 9, (k, 4)).round(1)
        self.numbers = {
            "objectives": gains.tolist(),
            "sense": ["max", "min" if method == "bands" else random.choice(["max", "min"])][:k],
            "matrix": matrix.tolist(),
            "relation": relation,
            "rhs": (matrix @ point * factors).round(1) * unit,
            "goal": np.full(k, np.nan),
            "goal_tolerance": np.zeros(k),
            "floor": np.zeros(5),
            "goal_floor": np.zeros(k),
            "max": np.full(4, 30.0 * unit),
        }
        self.settings = {"method": method, "trials": 0, "levels": 5}
        shares = random.choice([0, 0.05, 0.1, 0.2], 5)
        self.shares = shares * sometimes(0.4)
        self.numbers["tolerance"] = (shares * self.numbers["rhs"]).round(1)
        self.spreads = np.zeros(5)
        if method == "bands" or sometimes(0.35):
            values, signs = (
                gains @ point * unit,
                np.where(np.array(self.numbers["sense"]) == "max", 1, -1),
            )
            self.numbers["goal"] = (values * (1 + 0.4 * signs)).round()
            self.numbers["goal_tolerance"] = (values * (0.4 if conflicting else 0.9)).round()
        if method in ("jimenez", "cuts") or sometimes(0.25):
            self.spreads[random.integers(4)] = 0.1
        if method != "yu-li" and sometimes(0.2):
            self.numbers["matrix"][1] = [f"{each} ± 10%" for each in matrix[1]]
        if method not in ("yu-li", "bands") and sometimes(0.15):
            self.numbers["objectives"][0] = [f"{each} ± 10%" for each in gains[0]]
        if method == "fully-fuzzy":
            self.numbers["type"] = ["fuzzy", "fuzzy", None, None]
        elif unit == 1 and sometimes(0.3):
            self.numbers["type"] = ["integer", "integer", *random.choice(["integer", None], 2)]
        if method == "priorities":
            self.numbers["goal_priority"] = [2, 3][:k]
            self.numbers["priority"] = [1, 2, None, 1, None]
        if sometimes(0.2):
            self.settings["shape"] = random.choice(["s-curve", "exponential", "hyperbolic"])
        if conflicting and sometimes(0.5):
            self.settings["alpha_min"] = random.choice([0.2, 0.5, 0.8])
        if conflicting and sometimes(0.3):
            self.numbers["floor"] = random.choice([0, 0.6, 1], 5)
        if conflicting and sometimes(0.15):
            self.numbers["goal_floor"] = random.choice([0.3, 0.9], k)

    def solve(self):
        rhs, is_share = self.numbers["rhs"], self.shares > 0
        typed = {
            "rhs": [
                f"{limit!r} ± {spread:.0%}" if spread and limit else limit
                for limit, spread in zip(rhs.tolist(), self.spreads, strict=True)
            ],
            "tolerance": np.where(is_share, self.shares * abs(rhs), self.numbers["tolerance"]),
            "goal": [None if np.isnan(goal) else goal for goal in self.numbers["goal"]],
        }
        model = with_fields(Model(**self.numbers | typed), tolerance_is_share=is_share)
        return solve(model, **self.settings)

    def after(self, *edits):
        """A copy after edits of (range or setting, name, amount). A floor is replaced."""
        user = copy.deepcopy(self)
        for key, name, amount in edits:
            if name is None:
                user.settings[key] = amount
                continue
            place = int(name[1:]) - 1
            if key == "tolerance" and user.shares[place]:
                user.numbers[key][place] = user.shares[place] * abs(user.numbers["rhs"][place])
                user.shares[place] = 0
            if name[0] == "z":
                key = "goal" if key == "rhs" else f"goal_{key}"
            before = 0 if key.endswith("floor") else user.numbers[key][place]
            user.numbers[key][place] = before + amount
        return user


def printed_cures(message):
    """Each cure that a message promises, as a list of edits."""
    text = message.partition("For a plan, ")[2]
    edits = []
    for found in _EDIT.finditer(text):
        if found["more"]:
            edits.append(("tolerance", found["widened"], number(found["more"])))
        elif found["name"]:
            key = {"limit": "rhs", "goal": "rhs", "maximum": "max"}.get(found["what"], "floor")
            sign = -1 if found["way"] == "lower" and key != "floor" else 1
            edits.append((key, found["name"], sign * number(found["figure"])))
        else:
            edits.append((found["setting"] or "bounds", None, found["value"] or "range"))
    return [edits] if " and " in text else [[edit] for edit in edits]


def json_cures(result):
    """Each cure among the figures of `conflict`."""
    keys = {"extra_tolerance": "tolerance", "limit_change": "rhs", "highest_floor": "floor"}
    return [
        [("max" if " " in row["name"] else key, row["name"].split()[-1], row[field])]
        for row in result.to_dict()["conflict"]
        for field, key in keys.items()
        if row.get(field) is not None
    ]


def measure(result, words):
    """The figure that a sentence of advice calls by these words."""
    if words == "α":
        return result.alpha
    if found := re.fullmatch(r"the satisfaction of priority (\d)", words):
        return next(
            each.satisfaction for each in result.priorities if each.priority == int(found[1])
        )
    if words.endswith("no priority"):
        return result.priorities[-1].satisfaction
    if re.fullmatch(r"z\d", words):
        return result.objectives[int(words[1]) - 1].value
    return result.score


def promises(user, result, advice):
    """For each promise in the advice, whether it comes true."""
    if found := re.match(rf"(Raise|Lower) the limit of (\w+) by ({NUMBER}).*again, (.*)", advice):
        way = 1 if found[1] == "Raise" else -1
        after = user.after(("rhs", found[2], way * number(found[3]))).solve()
        effect = rf"(.+?) (?:stays at|(?:rises|falls) by \S+ to) ({NUMBER})(?:, | and |\.$)"
        for words, figure in re.findall(effect, found[4]):
            yield after.has_plan and bool(np.isclose(measure(after, words), number(figure), 1e-3))
        return
    first = rf"(Raise|Lower) the limit of (\w+): each unit improves (.+) by ({NUMBER})( or more)?"
    if not (found := re.match(rf"{first}(?:, for at least ({NUMBER}))?", advice.split(". ")[0])):
        return
    words, or_more = found[3], found[5]
    later = re.findall(rf"(raise|lower) (\w+) \(({NUMBER})(?: for ({NUMBER}))?", advice)
    for way, name, rate, reach in [(found[1].lower(), found[2], found[4], found[6]), *later]:
        size = abs(user.numbers["rhs"][int(name[1:]) - 1])
        for move in np.array([0.3, 1]) * (number(reach) if reach else size / 10):
            after = user.after(("rhs", name, move if way == "raise" else -move)).solve()
            gain = abs(measure(after, words) - measure(result, words)) if after.has_plan else 0
            ratio = gain / (number(rate) * move)
            is_lower = after.has_plan and measure(after, words) < measure(result, words)
            yield ratio > 0.995 and (ratio < 1.005 or bool(or_more)) and not is_lower
