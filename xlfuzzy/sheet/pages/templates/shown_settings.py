"""Which settings a template shows: those that matter to its method and to what is typed in it."""

from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.notation import is_fuzzy
from xlfuzzy.model.settings import RULES
from xlfuzzy.sheet.pages.templates.template import Template


def visible_settings(template: Template) -> list[str]:
    """The keys of the settings that a template does not fold away, in the order shown."""
    contents, name = template.contents, str(template.settings.get("method", "auto"))
    method = METHODS.get(name, METHODS["max-min"])
    is_vague = not contents or template.link is not None or _has_fuzzy_numbers(template)
    is_overruled = "confidence" in template.settings
    matters = {
        "method": True,
        "confidence": is_vague or "source" in contents,
        "coefficients": is_vague and method.reads_coefficients and not is_overruled,
        "vagueness": template.settings.get("shape") == "s-curve",
        "alpha_min": method.uses_floors,
        "ahp": template.decision_makers > 0,
        "ahp_scale": template.decision_makers > 0,
        "time_limit": not {"integer", "binary"}.isdisjoint(contents.get("type", ())),
        "send_plan": "source" in contents,
    }
    chosen = {*method.settings, *template.settings}
    shown = [key for key in RULES if key in chosen or matters.get(key)]
    return sorted(shown, key=lambda key: key != "confidence")


def _has_fuzzy_numbers(template: Template) -> bool:
    """Whether a template holds a fuzzy number."""
    contents = template.contents
    cells = [
        cell for key in ("objectives", "matrix") for row in contents.get(key, ()) for cell in row
    ]
    return any(
        isinstance(cell, str) and is_fuzzy(cell) for cell in (*cells, *contents.get("rhs", ()))
    )
