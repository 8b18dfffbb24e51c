"""One click of a button: its workbook, its progress, and leaving Excel as it was found."""

import contextlib
import itertools
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from xlfuzzy.excel.connection.vba import VbaChannel
from xlfuzzy.excel.workbook.live_book import LiveBook
from xlfuzzy.grid.area import Area, split_sheet
from xlfuzzy.model.errors import Fault, InputError, unexpected
from xlfuzzy.model.words import listing

T = TypeVar("T")

_MOST_LINES = 8
_UNDRAWN = {"bar": "data bars", "list": "drop-downs"}
_UNDRAWN |= dict.fromkeys(("bars", "lines", "sideways"), "charts")
_BEAT = 0.5
# In beats: how long Excel stays frozen for a solve, and how long it may then be too busy to answer.
_SHORT, _PATIENCE = 4, 7200
# On Windows HiGHS can hang as its thread ends, so this one lasts as long as the process.
_solver = ThreadPoolExecutor()


class _Cancelled(BaseException):
    """Like KeyboardInterrupt, it must get past code that handles failures."""


class Click:
    """`said` and `faults` are shown in one message at the end, once the screen is live again."""

    def __init__(self, link: VbaChannel, turn: str, book: str) -> None:
        self._link, self._turn, self.app = link, turn, link.app
        self.book = LiveBook(self.app.books[book], link)
        self.said: list[str] = []
        self.faults: list[Fault] = []
        self._mode: str | None = None

    def progress(self, text: str) -> None:
        """The only place where Cancel takes effect, so call it before a write and not within."""
        state = self._link.ask("Progress", "", self._turn, text)
        if state == "closed":
            raise InputError("the workbook was closed or renamed, so nothing was written.")
        if state != "on":
            raise _Cancelled

    def run_in_background(self, work: Callable[[Callable[[str], None]], T]) -> T:
        """Run a solve that touches no cell, and show what it tells.

        If it is long, the user has Excel back meanwhile. So the cells that were read are checked
        afterwards: a plan for other numbers, or written to rows that have moved, would be wrong.
        """
        if not self._link.can_cancel:
            return work(self.progress)
        told = ["solving"]
        future, start = _solver.submit(work, told.append), time.monotonic()
        for beat in itertools.count(1):
            if wait([future], _BEAT).done:
                break
            if beat >= _SHORT:
                self.release()
            seconds = time.monotonic() - start
            self._patiently(f"{told[-1]}, {seconds:.0f} s. To stop, click Cancel on the Fuzzy tab.")
        result = future.result()
        self._patiently("checking")
        if self._mode is None:
            self.hold()
        if self.book.has_changed():
            raise InputError(
                "the model changed while it was being solved, so nothing was written. Click "
                "again. If it uses RAND or NOW, first paste those cells as values."
            )
        return result

    def prompt(self, request: str, *fields: str) -> str:
        """The user has Excel back while a question is open. No answer cancels the click."""
        self.release()
        if not (answer := self.book.ask(request, *fields)):
            raise _Cancelled
        self.progress("reading")
        self.hold()
        return answer

    def recalculate(self) -> None:
        self._link.calculate()

    def hold(self) -> None:
        self.book.ask("Front")
        # Under manual calculation the cells may be out of date.
        self._link.calculate()
        self._mode = self.app.calculation
        self.app.screen_updating, self.app.calculation = False, "manual"

    def release(self) -> None:
        if self._mode is None:
            return
        with contextlib.suppress(Exception):
            self.app.screen_updating = True
        with contextlib.suppress(Exception):
            self.app.calculation, self._mode = self._mode, None

    def _patiently(self, text: str) -> None:
        """Excel does not answer while a cell is being edited or a dialog is open."""
        for _ in range(_PATIENCE):
            try:
                return self.progress(text)
            except InputError:
                raise
            except Exception:
                if not self._link.is_alive():
                    break
                time.sleep(_BEAT)
        raise _Cancelled


def run_click(link: VbaChannel, turn: str, book: str, work: Callable[[Click], None]) -> None:
    click = Click(link, turn, book)
    try:
        click.progress("reading")
        click.hold()
        work(click)
    except _Cancelled:
        pass
    except InputError as error:
        click.faults += error.faults
    except Exception as error:
        click.faults.append(Fault(unexpected(error)))
    finally:
        click.release()
    with contextlib.suppress(Exception):
        link.calculate()
    with contextlib.suppress(Exception):
        link.ask("Finish", "", turn)
    _tell(click)


def _tell(click: Click) -> None:
    for fault in click.faults:
        sheet, address = split_sheet(fault.cell or "")
        if area := Area.parse(sheet or "", address):
            with contextlib.suppress(Exception):
                click.book.show(area)
            break
    missed = dict.fromkeys(_UNDRAWN[kind] for kind in _UNDRAWN if kind in click.book.undrawn)
    if missed:
        click.said.append(
            f"The numbers are all there, but Excel would not draw the {listing(missed)}."
        )
    lines = [*_cut([_sentence(fault) for fault in click.faults]), *_cut(click.said)]
    if lines:
        # On a Mac the call times out if the message stays open for a minute, which does no harm.
        with contextlib.suppress(Exception):
            mode = "critical" if click.faults else "info"
            click.app.alert("\n\n".join(lines), "xlfuzzy", mode=mode)


def _sentence(fault: Fault) -> str:
    """Only a plain word gets a capital: the start may be a name such as fz_rhs or alpha_min."""
    text = str(fault)
    first = text.partition(" ")[0]
    return text[0].upper() + text[1:] if first.isalpha() and first != "xlfuzzy" else text


def _cut(lines: Sequence[str]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], *([f"There are {more:,} more."] if more > 0 else [])]
