"""Files that cannot be read or written, and saving that is all or nothing."""

import errno
import os
import stat

import pytest

from tests.support.books import named, parts, patch, repack
from tests.support.models import SHOP, SHOP_ALPHA
from xlfuzzy import InputError, solve_file
from xlfuzzy.batch import opening
from xlfuzzy.solving import SolveJob

OLD_OFFICE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")


def refusal(path, **options):
    (result,) = solve_file(path, **options)
    assert (result.status, result.output) == ("error", None)
    return result.errors[0].message


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"a,b\n1,2\n", ".csv"),
        (OLD_OFFICE, ".xls"),
        (OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "password"),
        ({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}, ".ods"),
        ({"xl/workbook.bin": ""}, ".xlsb"),
        ({"notes.txt": ""}, "no workbook"),
    ],
)
def test_what_is_no_workbook(content, message, tmp_path):
    path = tmp_path / "file.xlsx"
    repack(path, content) if isinstance(content, dict) else path.write_bytes(content)
    assert message in refusal(path)


def test_a_missing_file(tmp_path):
    assert "no such file" in refusal(tmp_path / "gone.xlsx")


def test_a_truncated_file(concrete):
    concrete.write_bytes(concrete.read_bytes()[:3000])
    assert "damaged or cut short" in refusal(concrete)


@pytest.mark.parametrize("part", ["xl/workbook.xml", "xl/styles.xml", "xl/worksheets/sheet1.xml"])
def test_a_damaged_part(part, concrete):
    contents = parts(concrete)
    repack(concrete, contents | {part: contents[part][:-30]})
    assert "damaged" in refusal(concrete)


def test_strict_open_xml(concrete):
    usual = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    patch(concrete, "xl/workbook.xml", usual, "http://purl.oclc.org/ooxml/spreadsheetml/main")
    assert "Strict" in refusal(concrete)


def test_too_much_to_unpack(concrete, monkeypatch):
    monkeypatch.setattr(opening, "MOST_UNPACKED_BYTES", 2**20)
    repack(concrete, parts(concrete) | {"xl/media/big.bin": bytes(3 * 2**20)})
    assert "unpacks to 3 MB, and the most is 1 MB" in refusal(concrete)


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("error", "message"),
    [(OSError(errno.ENOSPC, "full"), "disk is full"), (PermissionError(13, "no"), "open in Excel")],
)
def test_a_failed_save_leaves_the_file_as_it_was(step, error, message, concrete, monkeypatch):
    def fail(*_):
        raise error

    before = concrete.read_bytes()
    monkeypatch.setattr(os, step, fail)
    assert message in refusal(concrete, in_place=True)
    assert {file.name: file.read_bytes() for file in concrete.parent.iterdir()} == {
        "plant.xlsx": before
    }


def test_a_file_that_changes_during_the_solve_is_left_alone(concrete, monkeypatch):
    monkeypatch.setattr(SolveJob, "baseline", lambda _: concrete.write_bytes(b"new work") and None)
    assert "changed while" in refusal(concrete, in_place=True)
    assert concrete.read_bytes() == b"new work"


def test_a_read_only_file_can_be_solved_but_not_in_place(concrete):
    concrete.chmod(0o444)
    assert "read-only" in refusal(concrete, in_place=True)
    assert solve_file(concrete)[0].status == "optimal"


def test_a_missing_folder(concrete):
    assert "folder does not exist" in refusal(concrete, output=concrete.parent / "no" / "x.xlsx")


def test_a_workbook_that_is_open_is_pointed_out(concrete):
    concrete.with_name("~$plant.xlsx").touch()
    assert "seems to be open" in solve_file(concrete, in_place=True)[0].warnings[0]


@posix
def test_links_and_permissions_are_kept(book, tmp_path):
    path, link = book(SHOP | {"alpha": None}), tmp_path / "link.xlsx"
    path.chmod(0o640)
    link.symlink_to(path)
    solve_file(link, in_place=True)
    assert (link.is_symlink(), stat.S_IMODE(path.stat().st_mode)) == (True, 0o640)
    assert named(path, "fz_alpha") == pytest.approx([SHOP_ALPHA])


def test_contradictory_arguments_raise(concrete):
    with pytest.raises(InputError, match="only one of"):
        solve_file(concrete, "other.xlsx", in_place=True)
