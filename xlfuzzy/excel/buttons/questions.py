"""What the buttons ask of the user, and how the answers are read."""

from collections.abc import Callable
from typing import TypeVar

from xlfuzzy.excel.buttons.click import Click
from xlfuzzy.excel.connection import wire
from xlfuzzy.grid.area import Area
from xlfuzzy.model.errors import InputError
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.model.words import listing, quote, share, short
from xlfuzzy.sheet.importing.linking import vague_cells
from xlfuzzy.sheet.reading.cells import cell_values
from xlfuzzy.sheet.selecting.additions import Tolerance

T = TypeVar("T")

_LONGEST_QUESTION = 255
_HOW_SURE = (
    "How sure must the plan be? With 90%, you get the best plan that stays within all its limits "
    "and tolerances 9 times in 10, as the vague data vary. Leave it blank for no such aim."
)
_WHICH_DATA = (
    "Are any of your numbers only roughly known, such as prices, yields or demands? Select their "
    "cells, or type 0 for none."
)


def selected_areas(click: Click) -> list[Area]:
    return _parse_areas(click, click.book.ask("Selected"))


def ask_limit(click: Click, question: str) -> float | list[Area]:
    """Ask for a number, or for cells."""
    answer = click.prompt("AskLimit", f"{question} Type a number, or select the limit's cells.")
    limit = _parse_areas(click, answer) if "\t" in answer else wire.read_cell(answer)
    if not isinstance(limit, float | list):
        raise InputError("a limit is a number, or cells; click again.")
    return limit


def ask_share(click: Click, question: str) -> float:
    """Ask for a share, and offer 10%."""
    return _parse_share(_ask_text(click, question, "10%"))


def ask_tolerance(click: Click, offered: str) -> Tolerance:
    """Ask for a tolerance: a share if the answer ends in %, and otherwise an amount."""
    question = "How far may it be missed? Type a share such as 10%, or an amount. 0 keeps it hard."
    if (text := _ask_text(click, question, offered)).endswith("%"):
        return Tolerance(_parse_share(text), is_share=True)
    try:
        amount = cell_values.number(text) or 0.0
    except ValueError as error:
        raise InputError(f"the tolerance {error}") from None
    if amount < 0:
        raise InputError(f"the tolerance {quote(text)} is negative; leave out the minus sign.")
    return Tolerance(amount, is_share=False)


def spread_question(areas: list[Area]) -> str:
    return f"By what share may {listing(map(str, areas))[:130]} be off, either way?"


def ask_vague_data(click: Click) -> dict[Area, float]:
    """Ask which cells are vague, if any, and by how much."""
    problem = ""
    while True:
        question = f"{short(problem, _LONGEST_QUESTION - len(_WHICH_DATA) - 1)} {_WHICH_DATA}"
        answer = click.prompt("AskLimit", question.strip(), "0")
        if "\t" not in answer and wire.read_cell(answer) in (0, "0"):
            return {}
        try:
            if "\t" not in answer or not (areas := _parse_areas(click, answer)):
                raise InputError("First select the cells; their spread comes next.")
            vague_cells(click.book, dict.fromkeys(areas, 0.0))
            break
        except InputError as error:
            problem = str(error.faults[0])
    wanted = "a percentage, such as 10%"
    spread = _ask_until_read(
        click, spread_question(areas), "10%", lambda t: share(t or "0"), wanted
    )
    return dict.fromkeys(areas, spread) if spread else {}


def ask_confidence(click: Click, held: float | str | None = None) -> float | None:
    """Ask how sure the plan must be, and offer what the model `held`, or else 90%."""
    offered = f"{100 * held:.13g}%" if isinstance(held, float) else held or "90%"
    return _ask_until_read(
        click, _HOW_SURE, offered, _parse_confidence, RULES["confidence"].accepts
    )


def _parse_confidence(text: str) -> float | None:
    return None if cell_values.is_blank(text) else Settings.read({"confidence": text}).confidence


def _ask_until_read(
    click: Click, question: str, offered: str, parse: Callable[[str], T], wanted: str
) -> T:
    """Ask again while `parse` raises ValueError, so that the earlier answers are not lost."""
    text = _ask_text(click, question, offered)
    while True:
        try:
            return parse(text)
        except ValueError:
            text = _ask_text(click, f'"{short(text, 20)}" is not {wanted}. {question}', text)


def _ask_text(click: Click, question: str, offered: str) -> str:
    """Ask for text, with `offered` filled in. Excel takes only so long a question."""
    return wire.read_text(click.prompt("AskText", question[-_LONGEST_QUESTION:], offered)).strip()


def _parse_areas(click: Click, lines: str) -> list[Area]:
    """The areas in the VBA's lines of sheet and address, cut to the used part of each sheet."""
    places = [line.split("\t") for line in lines.splitlines()]
    if not all(sheet for sheet, _ in places):
        raise InputError("those cells are in another workbook; select cells in this one.")
    areas = (Area.parse(sheet, address) for sheet, address in places)
    return [area.clipped(click.book.extent) for area in areas if area]


def _parse_share(text: str) -> float:
    try:
        return share(text or "0")
    except ValueError as error:
        raise InputError(f"{error}, and click again.") from None
