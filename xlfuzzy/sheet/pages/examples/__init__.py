"""The templates that `xlfuzzy new --example` offers and that templates/ holds."""

from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import standard_key
from xlfuzzy.model.words import listing, quote, suggest
from xlfuzzy.sheet.pages.examples import (
    fuzzy_numbers,
    hotels,
    linked,
    priorities_and_cuts,
    tolerances,
)
from xlfuzzy.sheet.pages.templates.template import Template

EXAMPLES = {
    "blank": Template(),
    "transport_grid": Template(build_planner_sheet=linked.transport_grid),
    "production_stock": Template(build_planner_sheet=linked.production_stock),
    "feed_blend": Template(build_planner_sheet=linked.feed_blend),
    "concrete_plant": tolerances.CONCRETE_PLANT,
    "congress_hotels": hotels.CONGRESS_HOTELS,
    "equipment_purchase": fuzzy_numbers.EQUIPMENT_PURCHASE,
    "investment_selection": fuzzy_numbers.INVESTMENT_SELECTION,
    "project_assignment": fuzzy_numbers.PROJECT_ASSIGNMENT,
    "supply_planning": tolerances.SUPPLY_PLANNING,
    "fuzzy_coefficients": fuzzy_numbers.FUZZY_COEFFICIENTS,
    "goal_priorities": priorities_and_cuts.GOAL_PRIORITIES,
    "fuzzy_optimum": priorities_and_cuts.FUZZY_OPTIMUM,
}


def example(name: str) -> Template:
    """The example with this name. Raises InputError, listing the names, if there is none."""
    key = standard_key(name).removesuffix(".xlsx")
    if key not in EXAMPLES:
        known = listing(EXAMPLES, "or", len(EXAMPLES))
        raise InputError(f"{quote(name)} is not an example; use {known}.{suggest(key, EXAMPLES)}")
    return EXAMPLES[key]
