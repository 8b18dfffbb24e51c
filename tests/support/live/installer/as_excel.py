"""Runs under Wine, in Excel's place. Each line of input is a call that FuzzyBridge makes."""

import ctypes
import json
import re
import subprocess
import sys
import time

import pythoncom
import win32con
import win32gui
from win32com.client import dynamic
from win32com.server import util
from win32com.server.exception import COMException

BUSY, GET_OBJECT = -2146777998, 0x3D


class Variant(ctypes.Structure):
    _fields_ = [("kind", ctypes.c_uint64), ("value", ctypes.c_void_p), ("spare", ctypes.c_void_p)]


def activate(dll, command, mode):
    """Call xlwings' DLL to start or stop the COM server. Returns the server, if there is one."""
    result = Variant()
    if dll.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), int(mode)):
        raise OSError(ctypes.wstring_at(result.value))
    if result.value:
        server = pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch)
        return dynamic.DumbDispatch(server)
    return None


class Excel:
    """The window, the application, its workbooks and the one workbook, all in one."""

    _public_methods_ = ("Run", "Calculate", "_value_")
    _public_attrs_ = ("Application", "Workbooks", "Name")
    Name = "Book1"
    Application = Workbooks = property(lambda self: lent)

    def _value_(self, *_):
        return lent

    def Calculate(self):  # noqa: N802
        pass

    def Run(self, _macro, *given):  # noqa: N802
        asked.append(" ".join(given[:4]))
        if len(asked) == 1:
            raise COMException(scode=BUSY)
        return {"Begin": "+Book1", "Progress": "+cancelled"}.get(given[1], "+")


def lend(_window, _message, flags, _wanted):
    """Answer WM_GETOBJECT with the stand-in for Excel's objects.

    Excel gives its objects to a program that knows its window as a screen reader would.
    """
    address = int(re.search(r"obj at (\w+)", repr(lent))[1], 16)
    dispatch = bytes(memoryview(pythoncom.IID_IDispatch))
    return ctypes.windll.oleacc.LresultFromObject(dispatch, flags, ctypes.c_void_p(address))


def window(name, parent, handlers):
    kind = win32gui.WNDCLASS()
    kind.lpszClassName, kind.lpfnWndProc = name, handlers
    style = win32con.WS_CHILD if parent else 0
    made = win32gui.RegisterClass(kind)
    return win32gui.CreateWindow(made, "Excel", style, 0, 0, 9, 9, parent, 0, 0, None)


def shell(command):
    """Run a click's command to its end, and return the requests that it made.

    The window 77, which `bridge_vba` puts in the command, is replaced by ours.
    """
    with subprocess.Popen(
        f"{command.removesuffix(' 77')} {main}",
        stdin=subprocess.DEVNULL,
        stdout=sys.stdout,
        stderr=sys.stdout,
    ) as click:
        while click.poll() is None:
            pythoncom.PumpWaitingMessages()
            time.sleep(0.01)
    return asked


asked, lent = [], util.wrap(Excel())
main = window("XLMAIN", 0, {})
window("EXCEL7", window("XLDESK", main, {}), {GET_OBJECT: lend})
print("ready", flush=True)
dll = server = None
for line in sys.stdin:
    call, *given = json.loads(line)
    reply = None
    if call == "LoadLibrary":
        try:
            dll = ctypes.WinDLL(given[0])
        except OSError:
            reply = "not found"
    elif call == "Shell":
        reply = shell(given[0])
    elif call == "Activate":
        server = activate(dll, *given)
    else:
        server._FlagAsMethod("CallUDF")
        reply = server.CallUDF(given[0], given[1], [given[2]])
    print(f"reply {json.dumps(reply)}", flush=True)
