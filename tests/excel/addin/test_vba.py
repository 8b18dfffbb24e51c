"""The add-in's VBA: what is built, how it is tied together, and what a stranger can call."""

import io
import re
import zipfile

import pyopenvba
import pytest
import pyvbaanalysis
from lxml import etree
from pyopenvba.interpreter._preprocess import strip_directives

from tests.support.live.bridge_vba import SYSTEMS
from tests.support.live.in_libreoffice import KEY
from tests.support.models import SHOP
from xlfuzzy.excel.addin import build as building
from xlfuzzy.excel.buttons.commands import COMMANDS
from xlfuzzy.sheet.formulas.table import FUNCTIONS

OURS = building.our_modules()
# A workbook can call each of these with arguments of its own choosing. Think before adding one.
REACHABLE = {
    "Auto_Open",
    "XlfuzzyAsk",
    "XlfuzzyClick",
    "XlfuzzyDescribe",
    "XlfuzzyWatch",
    *FUNCTIONS,
}
PROCEDURE = re.compile(
    r"^[ \t]*(?:(?:Public|Private|Friend|Static|Declare|PtrSafe) )*"
    r"(?:Sub|Function|Property \w+) (\w+)",
    re.MULTILINE | re.IGNORECASE,
)


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / "xlfuzzy.xlam"
    path.write_bytes(building.build())
    return path


@pytest.fixture(scope="module")
def modules(addin):
    with pyopenvba.ExcelFile(addin) as file:
        return file.vba_modules()


@pytest.fixture(scope="module")
def ribbon(addin):
    with zipfile.ZipFile(addin) as archive:
        return etree.parse(io.BytesIO(archive.read("customUI/customUI.xml")))


def test_the_file_is_sound_and_always_the_same(addin, modules):
    assert not pyopenvba.check_file(addin).issues
    assert addin.read_bytes() == building.build()
    assert set(modules) == {"ThisWorkbook", "Sheet2", *(file[:-4] for file in OURS)}
    for file, source in OURS.items():
        assert modules[file[:-4]].endswith("\r\n".join([*source.splitlines(), ""]))
        assert source.isascii()
        assert "#If" not in source or file == "FuzzyBridge.cls"


@pytest.mark.parametrize("system", SYSTEMS)
def test_static_analysis_finds_nothing(system, tmp_path):
    seen = {file: strip_directives(text, constants=SYSTEMS[system]) for file, text in OURS.items()}
    if system == "Mac":
        seen["Mac.bas"] = (
            "Option Explicit\nFunction AppleScriptTask(a As String, b As String, c As String) "
            "As String\nAppleScriptTask = a & b & c\nEnd Function\n"
        )
    (path := tmp_path / "seen.xlam").write_bytes(building.build(seen))
    found = pyvbaanalysis.analyze_workbook(path)
    assert [(file, each.message) for file in OURS for each in found[file[:-4]]] == []


def test_the_reachable_procedures_are_exactly_the_known_ones(modules):
    """Private ones count too. Only a class with no instance of its own is out of reach."""
    closed = ("VB_PredeclaredId = False", "VB_Exposed = False")
    open_ones = [text for text in modules.values() if not all(mark in text for mark in closed)]
    assert sorted(PROCEDURE.findall("\n".join(open_ones))) == sorted(REACHABLE)


def test_only_the_bridge_can_start_a_program_or_touch_a_file(modules):
    powers = (
        r"(?<!\.)\b(Shell|AppleScriptTask|MacScript|Declare|Open|Kill|FileCopy|MkDir|Environ|"
        r"CreateObject|GetObject|CallByName|SendKeys)\b|\.(Run|ExecuteExcel4Macro|Open)\b"
    )
    for name, source in modules.items():
        code = re.sub(r""""[^"\n]*"|'.*""", "", source)
        assert bool(re.search(powers, code)) == (name == "FuzzyBridge"), name


def test_the_ribbon_has_icons_tips_and_every_command(ribbon):
    assert set(ribbon.xpath("//@onAction")) == {"XlfuzzyClick"}
    assert sorted(ribbon.xpath("//*[@onAction]/@tag")) == sorted([*COMMANDS, "cancel"])
    ids = ribbon.xpath("//@id")
    assert len(ids) == len(set(ids))
    for button in ribbon.xpath("//*[@onAction and not(starts-with(@tag, 'example_'))]"):
        assert {"label", "imageMso", "screentip", "supertip"} <= set(button.keys())


def test_each_formula_has_help_that_excel_will_take():
    # Excel refuses longer help, and VBA more than 24 continued lines.
    assert max(map(len, re.findall(r'"[^"]*"', OURS["FuzzyHelp.cls"]))) < 255
    assert max(len(each.parameters) for each in FUNCTIONS.values()) < 24
    volatile = OURS["FuzzyFormulas.bas"].count("Application.Volatile IsMissing(objectives)")
    assert volatile == sum(each.reads_model for each in FUNCTIONS.values())
    assert not re.search(r"Application\.MacroOptions", "".join(OURS.values()))


@pytest.mark.stand_in
class TestInLibreOffice:
    def test_help_is_registered_once_a_workbook_is_in_view(self, live):
        live.set(standInWorkbook="none")
        live.vba("XlfuzzyDescribe")
        assert (live.get("standInSaid"), live.get("standInLater")) == ("", "XlfuzzyDescribe")
        live.set(standInWorkbook="")
        for _ in range(2):
            live.vba("XlfuzzyDescribe")
        described = [f"{name}:{len(each.parameters)}" for name, each in FUNCTIONS.items()]
        assert live.get("standInSaid").split() == described

    @pytest.mark.parametrize("tag", ["", "SOLVE", "solve ", "solve & calc", "example_x');exit('"])
    def test_no_other_text_is_a_command(self, tag, live, book):
        live.open(book(SHOP))
        assert (live.press(tag), len(live.books), live.get("xlfuzzyTurn")) == ("", 1, 0)

    @pytest.mark.parametrize("tag", COMMANDS)
    def test_a_command_line_holds_nothing_of_the_workbooks(self, tag, live, book):
        live.open(book(SHOP, name="a & b.xlsx"))
        assert re.fullmatch(rf"[\w.+]+,{KEY},\d+,{tag}", live.press(tag))

    @pytest.mark.parametrize(("ours", "shown"), [(KEY, ""), (KEY, KEY.upper()), ("", "")])
    def test_without_the_key_nothing_is_done(self, ours, shown, live, book):
        opened = live.open(book(SHOP))
        live.set(standInKey=ours)
        assert live.vba("XlfuzzyAsk", shown, "Wipe", opened.name, "Model", "", "", "")[0] == "-"
        assert opened.sheets["Model"].range("B23").value == 10
