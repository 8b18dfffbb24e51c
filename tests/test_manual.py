"""The manual says what the code does."""

import doctest
import re

import pytest

from tests.support.books import ROOT
from xlfuzzy import Result
from xlfuzzy.model.settings import RULES, Settings
from xlfuzzy.sheet.formulas.table import FUNCTIONS
from xlfuzzy.sheet.names import INPUTS, RESULTS

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize("key", RULES)
def test_each_setting_has_its_row(key):
    value = getattr(Settings(), key)
    value = value[0] if isinstance(value, tuple) else value
    default = f"{value:g}" if isinstance(value, int | float) else value or ""
    row = f"| `{key}` | {default} | {RULES[key].accepts} | {RULES[key].note} |"
    assert row in page("workbook-format.md"), row


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("workbook-format.md", [f"`fz_{key}`" for key in INPUTS + RESULTS]),
        ("formulas.md", [f"`={name}(" for name in FUNCTIONS]),
        ("command-line.md", [f"`{key}`" for key in Result(status="error", message="").to_dict()]),
    ],
)
def test_each_public_name_is_described(name, words):
    assert [word for word in words if word not in page(name)] == []


def test_the_python_examples():
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_each_file_that_the_architecture_names_exists():
    files = [each.as_posix() for top in ("xlfuzzy", "tests") for each in (ROOT / top).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", page("architecture.md"))
    assert named
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_each_link_leads_somewhere(path):
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
        target = path.parent / file if file else path
        assert target.exists(), file
        if heading:
            found = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert heading in [each.lower().replace(",", "").replace(" ", "-") for each in found]
