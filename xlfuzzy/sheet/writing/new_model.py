"""Adds a model's sheets to a workbook that may already hold other models."""

from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.names import LINKED, NAME_KEYS, PAIRWISE, VECTOR_DIMENSIONS, range_key
from xlfuzzy.sheet.page import Page
from xlfuzzy.sheet.pages import theme
from xlfuzzy.sheet.pages.templates.model_sheet import lay_out
from xlfuzzy.sheet.pages.templates.template import Template
from xlfuzzy.sheet.writing.titles import free_title


def add_model(book: Book, template: Template, stem: str, about: str | None = None) -> str:
    """Add a template's sheets and names. Returns the title of the model's sheet.

    Its names are workbook-wide only if it is the one model and `about` is None.
    """
    title = free_title(stem, book.sheet_names(), about)
    pages = lay_out(template, title, free_title(template.second_title, book.sheet_names()))
    ours = [(key, name.scope) for name in book.names() if (key := range_key(name.name))]
    names = {name: area for page in pages for name, area in page.names.items()}
    if not (template.link or template.build_planner_sheet):
        shared = [key for key, scope in ours if scope is None and not LINKED.fullmatch(key)]
        names |= _add_blank_ranges(pages[0], names, shared)
    for page in pages:
        book.add_page(page)
    book.add_names(names, title if ours or about else None)
    return title


def _add_blank_ranges(page: Page, own: dict[str, Area], shared: list[str]) -> dict[str, Area]:
    """Add blank cells to the page for names that the model must not inherit. Returns those names.

    Without them it would fall back on the workbook-wide names in `shared`.
    """
    lengths = {
        key: own[f"fz_{NAME_KEYS[VECTOR_DIMENSIONS[key]]}"].size
        for key in shared
        if key in VECTOR_DIMENSIONS
    }
    if "fz_criteria" not in own and any(map(PAIRWISE.fullmatch, shared)):
        lengths |= {"pairwise": 1, "criteria": 1}
    keys = [key for key in lengths if f"fz_{key}" not in own]
    row, blanks = max(block.area.bottom for block in page.blocks) + 2, {}
    for key in keys:
        page.put(page.area(row, 1), [f"fz_{key} is not used here."], theme.NOTE)
        blanks[f"fz_{key}"] = page.area(row, 2, height=lengths[key])
        row += lengths[key]
    return blanks
