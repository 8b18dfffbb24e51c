"""Dates as their number formats show them. The texts follow Excel's documented codes."""

import datetime

import pytest

from xlfuzzy.grid.date_formats import shown_text, with_format

FRIDAY = datetime.datetime(2027, 3, 5, 14, 7, 9)


@pytest.mark.parametrize(
    ("number_format", "text"),
    [
        ("mmm-yy", "Mar-27"),
        ("MMM\\ YY", "Mar 27"),
        ("[$-409]mmmm\\ d\\,\\ yyyy;@", "March 5, 2027"),
        ("dd.mm.yyyy", "05.03.2027"),
        ("dd/mm", "05/03"),
        ('"Week of "ddd d', "Week of Fri 5"),
        ('"v1.0 "mmm', "v1.0 Mar"),
        ("dddd", "Friday"),
        ("mmmmm", "M"),
        ("[Red]yyyy_)", "2027 "),
        ('yyyy"年"m"月"', "2027年3月"),
        ("d/m h:mm", "5/3 14:07"),
        ("mm:ss", "07:09"),
        ("hh:mm:ss AM/PM", "02:07:09 PM"),
        ("h A/P", "2 P"),
    ],
)
def test_a_date_is_shown_by_its_format(number_format, text):
    assert shown_text(with_format(FRIDAY, number_format)) == text


@pytest.mark.parametrize(
    "number_format",
    ["", "m/d/yyyy", "[$-F800]dddd, mmmm dd, yyyy", "[$-411]ggge", "[$-1070000]d/m/yy", "mm:ss.0"],
)
def test_a_format_that_depends_on_the_machine_or_calendar_gives_no_text(number_format):
    assert shown_text(with_format(FRIDAY, number_format)) == ""


def test_a_time_just_short_of_its_minute_is_rounded():
    assert shown_text(with_format(datetime.time(23, 59, 59, 999_000), "h:mm AM/PM")) == "12:00 AM"
    assert shown_text(with_format(datetime.time(6), "d-mmm")) == ""
