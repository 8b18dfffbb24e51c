"""The two classes that LibreOffice cannot run, in pyOpenVBA and its model of Excel."""

import re
from importlib import metadata

import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError

from tests.support.formulas import beside
from tests.support.live.bridge_vba import bridge_calls
from tests.support.models import SHOP, SHOP_ALPHA
from xlfuzzy.excel.addin.build import our_modules
from xlfuzzy.excel.addin.install import applescript
from xlfuzzy.excel.formulas.request_queue import RequestQueue

PYTHON = r"C:\A & B\env\Scripts\python.exe"
START = f'"{PYTHON}" -P -m xlfuzzy.excel'
# The interpreter cannot call Python, so a question with no reply yet is printed, and fails.
BRIDGE = """
Public Function OnMac() As Boolean
End Function
Public Function Setting(ByVal wanted As String) As String
End Function
Public Function Exchange(ByVal question As String) As String
    Debug.Print question
End Function
"""
TEACH = """
Sub Teach(ByVal question As String, ByVal reply As String)
    ' This Excel cuts a range's values off at the last cell in use.
    Range("Z60").Value = 1
    xlfuzzyQuestions(xlfuzzyNextPlace) = question
    xlfuzzyAnswers(xlfuzzyNextPlace) = reply
    xlfuzzyNextPlace = xlfuzzyNextPlace + 1
    xlfuzzyRestUntil = 0
End Sub
"""


@pytest.mark.parametrize("bits", [32, 64])
def test_on_windows(bits):
    system, name = f"{bits} bits", f"xlwings{bits}-{metadata.version('xlwings')}.dll"
    assert bridge_calls(system, PYTHON, 'StartClick "a,b"') == [["Shell", f"{START} click a,b 77"]]
    assert bridge_calls(system, PYTHON, 'Exchange "& calc"') == [
        ["LoadLibrary", rf"C:\A & B\env\Scripts\{name}"],
        ["LoadLibrary", rf"C:\A & B\env\{name}"],
        ["Activate", f"{START} serve $(CLSID)", "1"],
        ["CallUDF", "xlfuzzy.excel.udfs", "reply", "& calc"],
    ]
    assert bridge_calls(system, PYTHON, "Halt")[-1] == ["Activate", f"{START} serve $(CLSID)", "-1"]


@pytest.mark.parametrize("interpreter", ["", "python"])
def test_no_python_is_looked_for(interpreter):
    with pytest.raises(VBARuntimeError):
        bridge_calls("64 bits", interpreter, 'StartClick "a,b"')


@pytest.mark.parametrize("statement", ['StartClick "halt"', 'Exchange "halt"', "Halt"])
def test_on_a_mac_each_handler_is_in_the_script(statement):
    ((file, handler, given),) = bridge_calls("Mac", "", statement)
    assert (file, given) == ("xlfuzzy.applescript", "halt")
    assert f"\non {handler}(" in applescript("/python").decode()


@pytest.mark.parametrize(
    ("call", "shown"),
    [
        ("FUZZY_ALPHA()", pytest.approx(SHOP_ALPHA)),
        ('FUZZY_DEFUZZ(Range("H12"))', pytest.approx(0.123456789, abs=1e-15)),
        ("FUZZY_DEFUZZ(Array(1, 3, 4, 5))", pytest.approx(3.2)),
        ("FUZZY_SATISFACTION(11, 10, 14, , 2)", 0.75),
        ('InStr(CStr(FUZZY_DEFUZZ(Range("H3"))) & xlfuzzyFailure, "2015Model!H3: this cell")', 7),
        ('InStr(CStr(FUZZY_DEFUZZ(Range("H4"))) & xlfuzzyFailure, "2015Model!H4: this is a d")', 7),
    ],
)
def test_a_formula_with_the_real_host_class(call, shown, book):
    """This Excel lets no cell call VBA, so a macro calls in a cell's name."""
    app, queue = ExcelApplication.open(book(SHOP, beside)), RequestQueue()
    modules = our_modules() | {"FuzzyBridge.cls": BRIDGE}
    modules["FuzzyEntry.bas"] += f"{TEACH}Function Attempt()\nAttempt = {call}\nEnd Function\n"
    for file, text in modules.items():
        # The interpreter has neither of these.
        text = re.sub(
            "Attribute .*|Application.EnableCancelKey .*",
            "",
            text.replace("Application.Caller", 'Range("N1")'),
        )
        app.add_module(text, name=file[:-4], kind="class" if file[-3:] == "cls" else "standard")
    for _ in range(4):
        found = app.run("Attempt")
        for question in dict.fromkeys(app.interpreter.console):
            app.run("Teach", question, queue.reply(question))
    assert found == shown
