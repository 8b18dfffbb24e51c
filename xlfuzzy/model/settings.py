"""The settings. Each is declared once; its checks, drop-down and manual entry follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from xlfuzzy.fuzzy.ahp import SCALES
from xlfuzzy.fuzzy.membership import SHAPES
from xlfuzzy.fuzzy.ranking import RANKINGS
from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.rule import SettingRule
from xlfuzzy.model.words import fold, listing, quote, suggest

_MEASURES = ("possibility", "necessity", "credibility")
_REDUCTIONS = ("auto", "three-point", "expected", "lai-hwang", *_MEASURES, *RANKINGS)


def _setting(default: object, note: str, **rule: Any) -> Any:
    return field(default=default, metadata={"rule": SettingRule(note, **rule)})


@dataclass(frozen=True)
class Settings:
    """How to solve a model. Build it with `Settings.read`, which checks every value."""

    method: str = _setting(
        "auto",
        "How goals and limits are traded off. auto goes by what you have typed.",
        choices=(
            "auto",
            "max-min",
            "augmented",
            "weighted",
            "weighted-max-min",
            "torabi-hassini",
            "priorities",
            "sweep",
            "bands",
            "yu-li",
            "jimenez",
            "cuts",
            "fully-fuzzy",
            "crisp",
        ),
    )
    confidence: float | None = _setting(
        None,
        "How often all limits must hold when the vague numbers vary, such as 90%.",
        low=0.5,
        high=0.999,
        share=True,
        beyond=(
            "For a plan that always holds, clear confidence, and set coefficients to necessity "
            "and level to 1."
        ),
    )
    coefficients: str = _setting(
        "auto",
        "How fuzzy numbers are read. The results sheet says what auto did.",
        choices=_REDUCTIONS,
    )
    objective_coefficients: str = _setting(
        "auto",
        "How those of the objectives are read. auto follows coefficients.",
        choices=(*_REDUCTIONS, "cautious"),
    )
    cut: float = _setting(
        0.0, "Leaves out the values of each fuzzy number whose membership is lower.", low=0, high=1
    )
    bounds: str = _setting(
        "auto",
        "How the worst value of an objective with no goal is found.",
        choices=("auto", "range", "payoff", "zero"),
    )
    shape: str = _setting("linear", "How satisfaction falls across a tolerance.", choices=SHAPES)
    vagueness: tuple[float, ...] = _setting(
        (13.81,),
        "How sharply an s-curve falls. With sweep, a list gives a curve for each.",
        low=0,
        high=500,
        above_low=True,
        many=True,
    )
    steepness: float = _setting(
        1.0, "How an exponential shape falls: early above 0, late below 0.", low=-30, high=30
    )
    alpha_min: float = _setting(0.0, "No satisfaction may fall below this.", low=0, high=1)
    alpha_max: float = _setting(1.0, "The search stops raising α at this level.", low=0, high=1)
    level: float = _setting(
        0.5,
        "The level of the plan in sweep and bands, and of coefficients such as necessity.",
        low=0,
        high=1,
    )
    budget: float | None = _setting(
        None, "With necessity, how many of a row's numbers go wrong at once. Blank is all.", low=0
    )
    levels: int = _setting(
        11, "How many levels sweep, jimenez and cuts solve.", low=2, high=1001, whole=True
    )
    iterations: int = _setting(3, "How many rounds bands makes.", low=1, high=100, whole=True)
    delta: float = _setting(0.001, "Weight of the mean satisfaction in augmented.", low=0)
    gamma: float = _setting(0.5, "Weight of α in torabi-hassini.", low=0, high=1)
    rhs_penalty: float = _setting(1.0, "Cost in yu-li of moving a limit by 1.", low=0, high=1e12)
    coefficient_penalty: float = _setting(
        1.0, "Cost in yu-li of moving a constraint's coefficient by 1.", low=0, high=1e12
    )
    optimism: float = _setting(0.5, "Weight of the high side in average.", low=0, high=1)
    exponent: float = _setting(1.0, "Weight of the high memberships in average.", low=0)
    ahp: str = _setting(
        "geometric", "How comparisons become weights.", choices=("geometric", "extent")
    )
    ahp_scale: str = _setting(
        "triangular", "The numbers that the words of a comparison stand for.", choices=tuple(SCALES)
    )
    trials: int = _setting(
        1000,
        "How often the stress test draws the vague numbers. 0 turns it off.",
        low=0,
        high=100_000,
        whole=True,
    )
    solver: str = _setting("highs", "highs is built in. Any solver that PuLP finds will do.")
    time_limit: float | None = _setting(
        None, "Seconds for the whole solve. Blank means no limit.", low=0, above_low=True
    )
    mip_gap: float = _setting(
        0.0, "Relative gap at which a search in whole numbers may stop.", low=0, high=1
    )
    send_plan: str = _setting(
        "no", "With yes, the plan also goes to the source cells.", choices=("no", "yes")
    )

    @property
    def objective_rule(self) -> str:
        """The name of the reduction for the objectives."""
        own = self.objective_coefficients
        return self.coefficients if own == "auto" else own

    @classmethod
    def read(cls, given: Mapping[str, object]) -> Self:
        """Check settings as a user typed them. A value of None leaves the default."""
        values: dict[str, Any] = {}
        faults = []
        for typed, value in given.items():
            key = standard_key(typed)
            try:
                if key not in RULES:
                    hint = suggest(key, RULES) or f" Use {listing(RULES, 'or', len(RULES))}."
                    raise ValueError(f"{quote(typed)} is not a setting.{hint}")
                if value is not None:
                    values[key] = RULES[key].read(key, value)
            except ValueError as error:
                faults.append(Fault(str(error), field=key))
        settings = cls(**values)
        if settings.alpha_min > settings.alpha_max:
            message = (
                f"alpha_min ({settings.alpha_min:g}) is above alpha_max "
                f"({settings.alpha_max:g}); lower the one or raise the other."
            )
            faults.append(Fault(message, field="alpha_min"))
        is_unsure = settings.confidence is None and all(f.field != "confidence" for f in faults)
        if settings.objective_coefficients == "cautious" and is_unsure:
            message = (
                "objective_coefficients cannot be cautious without a confidence, which says how "
                "many of the worst outcomes count; set confidence, such as 90%, or use necessity."
            )
            faults.append(Fault(message, field="objective_coefficients"))
        if faults:
            raise InputError(faults)
        return settings


def standard_key(typed: str) -> str:
    """A setting's name in its standard form: 'Alpha min' and 'alpha-min' are alpha_min."""
    return fold(typed).replace(" ", "_").replace("-", "_")


RULES: dict[str, SettingRule] = {item.name: item.metadata["rule"] for item in fields(Settings)}
