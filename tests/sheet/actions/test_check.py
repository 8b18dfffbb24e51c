"""The check action, which needs only a workbook."""

import pytest

from tests.support.models import SHOP, SHOP_RESULTS
from xlfuzzy import InputError
from xlfuzzy.sheet.actions.check import check_models


@pytest.mark.parametrize("needs_model", [True, False])
def test_it_gives_the_size_and_writes_nothing(needs_model, hosted, book):
    host = hosted(book(SHOP | SHOP_RESULTS))
    (checked,) = check_models(host.book, {}, needs_model=needs_model)
    assert (checked.size.startswith("2 variables"), checked.faults, host.calls) == (True, (), [])


def test_a_fault_has_its_cell(hosted, book):
    (checked,) = check_models(hosted(book(SHOP | {"rhs": ["x", 4]})).book, {})
    assert (checked.size, [fault.cell for fault in checked.faults]) == (None, ["Model!B23"])


def test_overrides_take_the_place_of_the_workbooks_settings(hosted, book):
    opened = hosted(book(SHOP | {"settings": {"method": "no such method"}})).book
    assert check_models(opened, {})[0].faults
    assert not check_models(opened, {"method": "weighted"})[0].faults


def test_no_model_is_refused_unless_none_is_needed(hosted, book):
    opened = hosted(book({})).book
    assert check_models(opened, {}, needs_model=False) == []
    with pytest.raises(InputError, match="has no model"):
        check_models(opened, {})
