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
_POLL_SECONDS = 0.5
# In polls: how long Excel stays frozen for a solve, and how long it may then be too busy to answer.
_FROZEN_POLLS, _BUSY_POLLS = 4, 7200
# On Windows HiGHS can hang as its thread ends, so this one lasts as long as the process.
_solver_thread = ThreadPoolExecutor()


class _Cancelled(BaseException):
    """Ends a cancelled click. Like KeyboardInterrupt, it gets past code that handles failures."""


class Click:
    """What a button's command works with: the workbook, progress, questions and messages.

    `click_id` is the number that the VBA gave this click, which it calls the turn. `messages` and
    `faults` are shown in one message box at the end, once the screen is live again.
    """

    def __init__(self, channel: VbaChannel, click_id: str, book: str) -> None:
        self._channel, self._click_id, self.app = channel, click_id, channel.app
        self.book = LiveBook(self.app.books[book], channel)
        self.messages: list[str] = []
        self.faults: list[Fault] = []
        self._user_calculation: str | None = None

    def progress(self, text: str) -> None:
        """Show text in the status bar, and end the click if cancelled or the workbook is gone.

        This is the only place where Cancel takes effect, so call it before a write and not within.
        """
        state = self._channel.ask("Progress", "", self._click_id, text)
        if state == "closed":
            raise InputError("the workbook was closed or renamed, so nothing was written.")
        if state != "on":
            raise _Cancelled

    def run_in_background(self, work: Callable[[Callable[[str], None]], T]) -> T:
        """Run a solve that touches no cell on another thread, and show its progress.

        If it is long, the user has Excel back meanwhile. So the cells that were read are checked
        afterwards: a plan for other numbers, or written to rows that have moved, would be wrong.
        An add-in with no Cancel button runs it on this thread, with Excel frozen.
        """
        if not self._channel.can_cancel:
            return work(self.progress)
        texts = ["solving"]
        future, start = _solver_thread.submit(work, texts.append), time.monotonic()
        for poll in itertools.count(1):
            if wait([future], _POLL_SECONDS).done:
                break
            if poll >= _FROZEN_POLLS:
                self.unfreeze()
            seconds = time.monotonic() - start
            self._progress_with_retry(
                f"{texts[-1]}, {seconds:.0f} s. To stop, click Cancel on the Fuzzy tab."
            )
        result = future.result()
        self._progress_with_retry("checking")
        if self._user_calculation is None:
            self.freeze()
        if self.book.has_changed():
            raise InputError(
                "the model changed while it was being solved, so nothing was written. Click "
                "again. If it uses RAND or NOW, first paste those cells as values."
            )
        return result

    def prompt(self, request: str, *fields: str) -> str:
        """Ask the user a question, with Excel unfrozen. No answer cancels the click."""
        self.unfreeze()
        if not (answer := self.book.ask(request, *fields)):
            raise _Cancelled
        self.progress("reading")
        self.freeze()
        return answer

    def recalculate(self) -> None:
        self._channel.calculate()

    def freeze(self) -> None:
        """Activate the workbook, calculate, and turn off screen updates and recalculation."""
        self.book.ask("Front")
        # Under manual calculation the cells may be out of date.
        self._channel.calculate()
        self._user_calculation = self.app.calculation
        self.app.screen_updating, self.app.calculation = False, "manual"

    def unfreeze(self) -> None:
        """Turn screen updates back on, and restore the user's calculation mode."""
        if self._user_calculation is None:
            return
        with contextlib.suppress(Exception):
            self.app.screen_updating = True
        with contextlib.suppress(Exception):
            self.app.calculation, self._user_calculation = self._user_calculation, None

    def _progress_with_retry(self, text: str) -> None:
        """Call `progress` until Excel answers, and cancel if it has quit or never does.

        Excel does not answer while a cell is being edited or a dialog is open.
        """
        for _ in range(_BUSY_POLLS):
            try:
                return self.progress(text)
            except InputError:
                raise
            except Exception:
                if not self._channel.is_alive():
                    break
                time.sleep(_POLL_SECONDS)
        raise _Cancelled


def run_click(channel: VbaChannel, click_id: str, book: str, work: Callable[[Click], None]) -> None:
    """Run a command with Excel frozen. However it ends, restore Excel and show its messages."""
    click = Click(channel, click_id, book)
    try:
        click.progress("reading")
        click.freeze()
        work(click)
    except _Cancelled:
        pass
    except InputError as error:
        click.faults += error.faults
    except Exception as error:
        click.faults.append(Fault(unexpected(error)))
    finally:
        click.unfreeze()
    with contextlib.suppress(Exception):
        channel.calculate()
    with contextlib.suppress(Exception):
        channel.ask("Finish", "", click_id)
    _show_messages(click)


def _show_messages(click: Click) -> None:
    """Select the first bad cell, and show the faults and messages in one box."""
    for fault in click.faults:
        sheet, address = split_sheet(fault.cell or "")
        if area := Area.parse(sheet or "", address):
            with contextlib.suppress(Exception):
                click.book.show(area)
            break
    missed = dict.fromkeys(_UNDRAWN[kind] for kind in _UNDRAWN if kind in click.book.undrawn)
    if missed:
        click.messages.append(
            f"The numbers are all there, but Excel would not draw the {listing(missed)}."
        )
    lines = _truncated([_capitalised(fault) for fault in click.faults]) + _truncated(click.messages)
    if lines:
        # On a Mac the call times out if the message stays open for a minute, which does no harm.
        with contextlib.suppress(Exception):
            mode = "critical" if click.faults else "info"
            click.app.alert("\n\n".join(lines), "xlfuzzy", mode=mode)


def _capitalised(fault: Fault) -> str:
    """The fault as a sentence. A name at its start, such as fz_rhs, gets no capital."""
    text = str(fault)
    first = text.partition(" ")[0]
    return text[0].upper() + text[1:] if first.isalpha() and first != "xlfuzzy" else text


def _truncated(lines: Sequence[str]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], *([f"There are {more:,} more."] if more > 0 else [])]
