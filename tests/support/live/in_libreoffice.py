"""The add-in in LibreOffice: our real VBA, the real xlwings API, and stand-ins for two classes."""

import re
from pathlib import Path
from unittest import mock

from openpyxl.formula.tokenizer import Token, Tokenizer

from tests.support.live import engine
from tests.support.live.office import Office
from tests.support.live.relay import Relay
from xlfuzzy.excel.addin.build import build, our_modules
from xlfuzzy.excel.buttons import find_excel
from xlfuzzy.excel.connection import ADDIN_NAME
from xlfuzzy.excel.connection.error_codes import numbered_error
from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.connection.xlwings_import import xlwings
from xlfuzzy.excel.formulas.request_queue import RequestQueue
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.grid.area import Area
from xlfuzzy.sheet.formulas.table import FUNCTIONS

KEY = "0123456789abcdef" * 2
_STAND_INS = Path(__file__).with_name("stand_ins")
_ALWAYS_RUN_MACROS = 4
_UNDRAWN = re.compile(r"\s*The numbers .* draw the (data bars|charts|data bars and charts)\.")
_EMPTY = ("Command", "Said", "Status", "Later", "Machine", "Trouble", "Workbook")


class InLibreOffice:
    """The `live` fixture: a LibreOffice with the add-in loaded, which tests click and query."""

    is_excel = False

    def __init__(self, folder):
        self.office, self.books = Office(folder / "profile"), []
        self.relay = Relay(folder / "relay", None)
        (path := folder / ADDIN_NAME).write_bytes(build(_modules()))
        self.addin = self.office.load(
            path, FilterName="Calc MS Excel 2007 VBA XML", MacroExecutionMode=_ALWAYS_RUN_MACROS
        )
        library = next(
            name for name in self.addin.BasicLibraries.ElementNames if name != "Standard"
        )
        address = f"vnd.sun.star.script:{library}.StandIn.Attempt?language=Basic&location=document"
        self._attempt = self.addin.ScriptProvider.getScript(address).invoke
        xlwings.engines.add(xlwings.Engine(impl=engine.Engine()))
        self.reset()

    def reset(self):
        """Close every workbook, and clear the add-in's and the stand-ins' state."""
        for book in self.books:
            book.document.close(True)
        self.books, self.app = [], engine.App(self._run, self.books_open)
        self.relay.reply, self.relay.asked = RequestQueue().reply, []
        self.vba("Forget")
        self.set(**{f"standIn{name}": "" for name in _EMPTY})
        self.set(standInKey=KEY, standInFolder=str(self.relay.folder), standInHalts=0)
        self.set(xlfuzzyTurn=0, xlfuzzyDue=0, xlfuzzyRestUntil=0, xlfuzzyIsDescribed=False)

    def books_open(self):
        return self.books

    def close(self):
        self.relay.close()
        self.office.close()

    def vba(self, name, *arguments):
        """Run one case of `StandIn.Attempt`, and return its answer. A VBA error fails the test."""
        with self.relay.listening():
            outcome = self._attempt([name, arguments], [], [])[0]
        assert outcome, "the VBA does not compile"
        assert not outcome[0], f"{name}, {outcome[0]}"
        return outcome[1]

    def get(self, variable):
        """The value of one of the VBA's global variables."""
        return self.vba(f"get {variable}")

    def set(self, **variables):
        """Set some of the VBA's global variables."""
        for variable, value in variables.items():
            self.vba(f"set {variable}", value)

    @property
    def statuses(self):
        """All that the status bar has shown. An empty one gave it back to Excel."""
        return self.get("standInStatus").split("\n")[1:]

    @property
    def status(self):
        return "".join(self.statuses[-1:])

    def _run(self, macro, arguments):
        """Run a macro for xlwings, as `Application.Run` would."""
        addin, name = macro.split("!")
        assert addin == ADDIN_NAME
        if name == "XlfuzzyAsk" and arguments[1] == "Draw":
            with self.app.books(arguments[2]).layout_deferred():
                return self.vba(name, *arguments)
        return self.vba(name, *arguments)

    def open(self, path):
        return self._adopt(self.office.load(path))

    def _adopt(self, document):
        """Make a LibreOffice document the active book, and return it as an xlwings Book."""
        self.books.append(book := engine.Book(self.app, self.office, document))
        book.activate()
        return xlwings.Book(impl=book)

    @property
    def active(self):
        return xlwings.Book(impl=self.app.books.active)

    def live_book(self, book):
        return LiveBook(book, VbaChannel(book.app, KEY))

    def press(self, tag):
        """Run a button's VBA. Returns the words that it starts Python with."""
        self.set(standInCommand="", standInSaid="")
        self.vba("XlfuzzyClick", tag)
        known, documents = [book.name for book in self.books], self.office.desktop.Components
        listed = documents.createEnumeration()
        while listed.hasMoreElements():
            if (document := listed.nextElement()).Title not in (*known, self.addin.Title):
                self._adopt(document)
        return self.get("standInCommand")

    def arrive(self, words):
        """Run the Python side of a click, given what `press` returned. Returns its messages."""
        self.app.alerts.clear()
        with mock.patch.object(find_excel, "_candidates", lambda _: [xlwings.App(impl=self.app)]):
            find_excel.run_button(words)
        # LibreOffice's VBA has neither data bars nor series.
        return [rest for text in self.app.alerts if (rest := _UNDRAWN.sub("", text))]

    def click(self, tag, *answers, on=""):
        """Click a button, VBA and Python both, and return the messages that it shows.

        `on` is the selection. An answer is what is typed or pointed at, OK, or Cancel.
        """
        self.set(standInPicked=on, standInAnswers="\n".join(answers))
        return self.arrive(self.press(tag))

    def selected(self):
        return self.app.books.active.document.CurrentSelection.AbsoluteName.replace(
            "$", ""
        ).replace(".", "!")

    def save(self, path):
        """Save the active book as .xlsx, and return the path.

        The charts are deleted first: they have no series here, and openpyxl cannot load them so.
        """
        for sheet in self.app.books.active.sheets:
            for name in sheet.api.Charts.ElementNames:
                sheet.api.Charts.removeByName(name)
        options = self.office.options(FilterName="Calc MS Excel 2007 XML")
        self.app.books.active.document.storeToURL(path.as_uri(), options)
        return path

    def protect(self, sheet=None):
        """Protect a sheet, or with no sheet the workbook's structure."""
        book = self.app.books.active
        (book.sheets(sheet).api if sheet else book.document).protect("")

    def formula(self, text, sheet="Model", book=None, cells="N1"):
        """Call a FUZZY_ formula as if from a cell, and return its rows. `reason` says why it fails.

        It does what Excel would, since LibreOffice has no add-ins for cells to call.
        """
        home = (book or self.active).impl.sheets(sheet)
        name, *tokens, _ = Tokenizer(f"={text}").items
        given = [self._argument(home, each) for each in _arguments(tokens)] if tokens else []
        place = (home.book.name, sheet, cells) if cells else ("", "", "")
        self.set(xlfuzzyFailure="")
        table = self.vba("Formula", name.value[:-1], *place, *given)
        self.reason = self.get("xlfuzzyFailure")
        return [
            [numbered_error(each[0]).code if isinstance(each, list) else each for each in row]
            for row in table
        ]

    def _argument(self, sheet, tokens):
        """One argument of a formula, as the list that `StandIn.Attempt` takes."""
        if not tokens:
            return ["missing"]
        text = "".join(token.value for token in tokens)
        if tokens[0].subtype == Token.RANGE:
            if other := re.fullmatch(r"\[(.*)\](.*)!(.*)", text):
                return ["range", *other.groups()]
            if Area.parse("", text):
                return ["range", sheet.book.name, sheet.name, text]
            block = dict(sheet.book.names.snapshot())[text].refers_to_range
            return ["range", sheet.book.name, block.sheet.name, block.address]
        if not text.startswith("{"):
            return ["value", _literal(text)]
        rows = [list(map(_literal, row.split(","))) for row in text[1:-1].split(";")]
        return ["grid", rows] if rows[1:] else ["value", rows[0]]


def _modules():
    """The add-in's VBA with the stand-ins, and a case for each global variable and formula.

    LibreOffice can call a procedure or reach a variable only by a name in the source.
    """
    modules = our_modules() | {file.name: file.read_text() for file in _STAND_INS.iterdir()}
    variables = re.findall(r"^Global (\w+) As (?!Object)", "\n".join(modules.values()), re.M)
    access = (f'Case "get {v}": answer = {v}\nCase "set {v}": {v} = a(0)' for v in variables)
    calls = (
        f'Case "{name} {count}": answer = {name}({", ".join(f"g({i})" for i in range(count))})'
        for name, each in FUNCTIONS.items()
        for count in range(0 if each.reads_model else each.required, len(each.parameters) + 1)
    )
    source = modules["StandIn.bas"].replace("'VARIABLES", "\n".join(access))
    return modules | {"StandIn.bas": source.replace("'FORMULAS", "\n".join(calls))}


def _literal(text):
    return text[1:-1] if text.startswith('"') else float(text)


def _arguments(tokens):
    """A call's tokens, split into one list for each argument."""
    found, depth = [[]], 0
    for token in tokens:
        depth += (token.subtype == Token.OPEN) - (token.subtype == Token.CLOSE)
        found.append([]) if token.type == Token.SEP and not depth else found[-1].append(token)
    return found
