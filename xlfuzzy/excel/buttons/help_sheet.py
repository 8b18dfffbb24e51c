"""The guide that the Help button opens."""

from xlfuzzy.methods.table import METHODS
from xlfuzzy.model.settings import RULES
from xlfuzzy.sheet.formulas.table import FUNCTIONS
from xlfuzzy.sheet.page import Page
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.page_builder import PageBuilder

_STEPS = {
    "1. Get a model": (
        "With a Solver model, click Link Solver Model. With formulas of your own, select cells and "
        "click Add Variables, Add Objective and Add Limit. Or pick an Example, or click New Model."
    ),
    "2. Fill it in": "On the model's sheet, the yellow cells are yours to type in.",
    "3. Say what can bend": (
        "Give a tolerance to each limit that can be overrun, and to each goal that can be missed. "
        "Add Vague Data gives your own numbers a spread. In a matrix, a coefficient or limit can "
        "be a fuzzy number: (8.5, 10, 11), [3, 5] or 55 ± 8."
    ),
    "4. Say how sure": (
        "With vague data, type a share such as 90% as the setting confidence. You then get the "
        "best plan that stays within all its limits and tolerances that often. Left blank, the "
        "plan may hold far less often; the results sheet says how often."
    ),
    "5. Click Solve Fuzzy": (
        "Each goal and limit gets a satisfaction, from 1 where it is fully met to 0 where its "
        "whole tolerance is used. α is the smallest of them."
    ),
    "If something is wrong": (
        "Check Model goes to the first bad cell, and says why a FUZZY_ formula shows an error. "
        "Cancel stops a long solve. If the buttons do not work, double-click Check in the "
        "installer's folder, or run xlfuzzy doctor in a terminal."
    ),
}


def help_sheet() -> Page:
    """The guide as a page: the steps, and then every method, formula and setting."""
    sheet = PageBuilder("Fuzzy Help")
    sheet.page.put(sheet.page.area(1, 1), ["How to use xlfuzzy"], theme.TITLE)
    sheet.page.heights[1] = 30
    sheet.row = 2
    formulas = {
        name: f"{each.help} Arguments: {', '.join(each.parameters)}."
        for name, each in FUNCTIONS.items()
    }
    settings = {key: f"{rule.note} Give {rule.accepts}." for key, rule in RULES.items()}
    for title, facts in (
        ("Steps", _STEPS),
        ("Which method?", {name: method.suits for name, method in METHODS.items()}),
        ("Formulas", formulas),
        ("Settings", settings),
    ):
        sheet.section(title)
        for label, text in facts.items():
            sheet.labelled_row(label, text)
    return sheet.page
