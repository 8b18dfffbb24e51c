"""A confidence is read as a planner types it, or refused with the way to mend it."""

import pytest

from tests.support.linked_books import bakery
from xlfuzzy import InputError, solve_file
from xlfuzzy.model.settings import Settings


@pytest.mark.parametrize(
    ("typed", "share"),
    [
        *((each, 0.95) for each in (0.95, 95, "95", "95%", "95 %", "95\u00a0%", "0,95", ".95")),
        *((each, 0.999) for each in ("99.9%", "99,9 %", 99.9, "0,999")),
        *((each, 0.5) for each in (50, "50%")),
    ],
)
def test_a_confidence_is_a_share_or_a_percentage(typed, share):
    assert Settings.read({"confidence": typed}).confidence == share


@pytest.mark.parametrize("typed", [1, "1", "100%", 100, "100 %", 0.9999])
def test_certainty_is_sent_to_the_worst_case(typed):
    with pytest.raises(InputError, match="set coefficients to necessity and level to 1"):
        Settings.read({"confidence": typed})


@pytest.mark.parametrize("typed", [0, "5%", "0.95%", 10, 101, "9500%", -95, True, "high", "nan"])
def test_any_other_confidence_is_told_the_range(typed):
    with pytest.raises(InputError, match=r"give a share from 50% to 99\.9%\.$"):
        Settings.read({"confidence": typed})


@pytest.mark.parametrize("setting", [["confidence", 1], ["objective_coefficients", "cautious"]])
def test_a_refusal_names_the_cell_of_the_setting(tmp_path, setting):
    (result,) = solve_file(bakery(tmp_path / "b.xlsx", settings=[setting]))
    (fault,) = result.errors
    assert fault.cell.startswith("Model!")
    assert fault.message.startswith(f"{setting[0]} cannot be")


def test_a_bad_confidence_is_not_also_called_missing():
    with pytest.raises(InputError) as caught:
        Settings.read({"confidence": 7, "objective_coefficients": "cautious"})
    assert [fault.field for fault in caught.value.faults] == ["confidence"]
