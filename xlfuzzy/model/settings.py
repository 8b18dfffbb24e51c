"""The settings. Each is declared once; its checks, drop-down and manual entry follow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from xlfuzzy.model.errors import Fault, InputError
from xlfuzzy.model.words import fold, listing, quote, suggest, tidy


@dataclass(frozen=True)
class Rule:
    """What a setting accepts: one of `choices`, a number from `low` to `high`, or any word."""

    note: str
    choices: tuple[str, ...] = ()
    reserved: tuple[str, ...] = ()
    low: float | None = None
    high: float = math.inf
    above_low: bool = False

    @property
    def accepts(self) -> str:
        if self.choices:
            return listing(self.choices, "or")
        if self.low is None:
            return "a name"
        if self.high < math.inf:
            return f"a number from {self.low:g} to {self.high:g}"
        return f"a number above {self.low:g}" if self.above_low else f"{self.low:g} or more"

    def read(self, key: str, value: object) -> str | float:
        """Return the value in its standard form, or raise ValueError with the way to mend it."""
        if self.low is not None:
            return self._read_number(key, value, self.low)
        if not self.choices:
            return tidy(str(value))
        for choice in self.choices + self.reserved:
            if _letters(choice) == _letters(str(value)):
                if choice in self.reserved:
                    raise ValueError(f"this version has no {key} {choice}; use {self.accepts}.")
                return choice
        raise ValueError(
            f"{quote(value)} is not a known value of {key}; use {self.accepts}."
            + suggest(str(value), self.choices)
        )

    def _read_number(self, key: str, value: Any, low: float) -> float:
        try:
            number = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError):
            number = math.nan
        within = math.isfinite(number) and low <= number <= self.high
        if not within or (self.above_low and number == low):
            raise ValueError(f"{key} cannot be {quote(value)}; give {self.accepts}.")
        return number


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def _setting(default: object, note: str, **rule: Any) -> Any:
    return field(default=default, metadata={"rule": Rule(note, **rule)})


@dataclass(frozen=True)
class Settings:
    """How to solve a model. Build it with `Settings.read`, which checks every value."""

    method: str = _setting(
        "auto",
        "How the satisfactions are combined.",
        choices=(
            "auto",
            "max-min",
            "augmented",
            "weighted",
            "weighted-max-min",
            "torabi-hassini",
            "crisp",
        ),
        reserved=("sweep", "bands", "yu-li"),
    )
    bounds: str = _setting(
        "auto",
        "How the worst value of an objective with no goal is found.",
        choices=("auto", "range", "payoff", "zero"),
    )
    shape: str = _setting(
        "linear",
        "How satisfaction falls across a tolerance.",
        choices=("linear",),
        reserved=("s-curve", "exponential", "hyperbolic"),
    )
    alpha_min: float = _setting(0.0, "No satisfaction may fall below this.", low=0, high=1)
    alpha_max: float = _setting(1.0, "The search stops raising α at this level.", low=0, high=1)
    delta: float = _setting(0.001, "Weight of the mean satisfaction in augmented.", low=0)
    gamma: float = _setting(0.5, "Weight of α in torabi-hassini.", low=0, high=1)
    solver: str = _setting("highs", "highs is built in. Any solver that PuLP finds will do.")
    time_limit: float | None = _setting(
        None, "Seconds for the whole solve. Blank means no limit.", low=0, above_low=True
    )
    mip_gap: float = _setting(
        0.0, "Relative gap at which a search in whole numbers may stop.", low=0, high=1
    )

    @classmethod
    def read(cls, given: Mapping[str, object]) -> Self:
        """Check settings as a user typed them. A value of None leaves the default."""
        values: dict[str, Any] = {}
        faults = []
        for typed, value in given.items():
            key = standard_key(typed)
            try:
                if key not in RULES and key not in _RESERVED_KEYS:
                    hint = suggest(key, RULES) or f" Use {listing(RULES, 'or', len(RULES))}."
                    raise ValueError(f"{quote(typed)} is not a setting.{hint}")
                if value is None:
                    continue
                if key in _RESERVED_KEYS:
                    raise ValueError(f"this version has no use for {key}; clear its value.")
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
        if faults:
            raise InputError(faults)
        return settings


def standard_key(typed: str) -> str:
    """'Alpha min' and 'alpha-min' are alpha_min."""
    return fold(typed).replace(" ", "_").replace("-", "_")


RULES: dict[str, Rule] = {item.name: item.metadata["rule"] for item in fields(Settings)}

_RESERVED_KEYS = frozenset(
    {"coefficients", "vagueness", "level", "levels", "iterations"}
    | {"rhs_penalty", "coefficient_penalty", "ahp", "ahp_scale"}
)
