"""Seeded edits of a linked workbook in LibreOffice, each against an independent model."""

import os

import pytest

from tests.support.books import named
from tests.support.edited_transport import EditedTransport
from tests.support.live.office import Office
from xlfuzzy import solve_file

SEEDS = int(os.environ.get("XLFUZZY_EDIT_SEEDS", 6))


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    running = Office(tmp_path_factory.mktemp("office"))
    yield running
    running.close()


@pytest.mark.parametrize("seed", range(SEEDS))
def test_an_edited_workbook_gives_the_answer_of_the_edited_model(seed, office, cli, tmp_path):
    plan, path, done = EditedTransport(seed), tmp_path / "linked.xlsx", []
    assert not cli("link", plan.save(tmp_path / "plan.xlsx"), "--tolerance=10%", "-o", path).status
    for day in range(2):
        plan.open(office, path)
        done += [plan.edit() for _ in range(3)]
        path = plan.close(tmp_path / f"day {day}.xlsx")
        (result,) = solve_file(path, in_place=True, method="max-min")
        assert (result.errors, result.alpha) == ((), pytest.approx(plan.alpha(), abs=1e-6)), done
        expected = ["is a copy of"] * ("copy_sheet" in done) + ["was deleted"] * len(plan.exempt)
        expected += ["were sorted"] * len(plan.own_tolerance)
        assert [w for w in result.warnings if not any(each in w for each in expected)] == [], done
        if result.has_plan:
            assert_names_follow_labels(plan, result, path)


def assert_names_follow_labels(plan, result, path):
    """Each plant's sum is reported under its name, in the result and on the model's sheet."""
    amounts, width = list(result.variables.values()), len(plan.regions)
    sent = {
        plant["name"]: sum(amounts[at * width : (at + 1) * width])
        for at, plant in enumerate(plan.plants)
        if plan.slots[at] not in plan.exempt
    }

    def of_plants(pairs):
        plain = ((name.removeprefix("Sent, "), value) for name, value in pairs if name)
        return {name: value for name, value in plain if name in sent and value is not None}

    assert of_plants((each.name, each.value) for each in result.constraints) == pytest.approx(sent)
    names, values = named(path, "fz_constraint_names"), named(path, "fz_constraint_cells")
    shown = of_plants(pair for pair in zip(names, values, strict=True) if pair[1] != "#REF!")
    assert len(shown) >= 2
    assert shown == pytest.approx({name: sent[name] for name in shown})
