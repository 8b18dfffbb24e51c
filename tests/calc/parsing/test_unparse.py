"""A syntax tree written as text means what the formula did."""

import pytest

from tests.support.planners_formulas import formulas
from xlfuzzy.calc.parsing.syntax import parse
from xlfuzzy.calc.parsing.unparse import unparse


@pytest.mark.parametrize(
    "text",
    [
        "A1 - (B1 - 2) * 3",
        "A1 - (B1 + C1)",
        "-(A1 ^ 2) + -A1 ^ 2",
        'IF(A1 >= 0.5, "a ""b""", ) & #N/A',
        "SUM((A1, B2), A1:C3 B2:D4, A1:INDEX(B:B, 2), {1,-2;TRUE,4})",
    ],
)
def test_brackets_are_kept_where_they_matter(text):
    assert unparse(parse(text)) == text


def test_seeded_formulas_parse_to_the_same_tree_again():
    trees = [parse(text[1:]) for _, _, text in formulas(1, each=2)[1]]
    assert [unparse(tree) for tree in trees if parse(unparse(tree)) != tree] == []
