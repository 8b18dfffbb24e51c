"""Brings the derived names on a linked model's sheet into line with the user's labels."""

from xlfuzzy.grid.area import blocks
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.book import Book
from xlfuzzy.sheet.reading.reader import Reading


def write_names(book: Book, reading: Reading) -> None:
    """Write the names that have changed, or none if one is locked. The report has them anyway."""
    names = reading.link.new_names if reading.link and reading.model else {}
    areas = blocks(names)
    try:
        if any(map(book.unwritable_cells, areas)):
            return
    except InputError:
        return
    for area in areas:
        book.write(area, [names[cell] for cell in area.items()])
