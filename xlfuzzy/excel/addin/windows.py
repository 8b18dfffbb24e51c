"""Finds the Windows settings that can stop a correctly installed add-in from running."""

import contextlib
import ctypes
import itertools
import sys
from collections.abc import Iterator
from importlib import import_module

from xlfuzzy.excel.addin.finding import Finding
from xlfuzzy.excel.connection import ADDIN_NAME

STORE_PYTHON = (
    "this Python is from the Microsoft Store, which keeps what it writes to AppData in a private "
    "folder, so Excel would never see the add-in."
)
OTHER_PYTHON = "Use the installer, which brings its own Python, or get Python from python.org."
DEFENDER = "Defender"

_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Office from starting other programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Office macros from calling Windows directly",
}
_BLOCK, _WARN = "1", "6"
_SIGNED_ONLY, _NO_MACROS = 3, 4
_LONGEST_PATH = 32768
_MACHINE, _USER = "HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"
_POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender"
_LOCAL = r"SOFTWARE\Microsoft\Windows Defender"
_RULE_LIST = r"\Windows Defender Exploit Guard\ASR\Rules"


def is_store_python() -> bool:
    """Whether this is the Microsoft Store's Python, or a virtual environment made from it.

    What either writes to AppData is redirected.
    """
    return "\\windowsapps\\pythonsoftwarefoundation." in sys.base_prefix.lower()


def short_path(path: str) -> str:
    """The 8.3 form of a path, in plain letters, or the path itself if the disk keeps none."""
    name = ctypes.create_unicode_buffer(_LONGEST_PATH)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(path, name, len(name))
    return name.value or path


def obstacles() -> Iterator[Finding]:
    """A finding for each thing that would stop the add-in."""
    if is_store_python():
        yield Finding("Python", STORE_PYTHON, OTHER_PYTHON)
    if sys.platform == "win32":
        yield from _defender_obstacles()
        yield from _excel_obstacles()


def _defender_obstacles() -> Iterator[Finding]:
    """Find the attack surface reduction rules of Microsoft Defender that block the add-in.

    A rule is set locally, by Intune or by group policy. Each outranks those before it.
    """
    managed = str(_registry_values(_MACHINE, _POLICY + r"\Policy Manager").get("asrrules", ""))
    listed = dict(entry.partition("=")[::2] for entry in managed.lower().split("|"))
    states = _registry_values(_MACHINE, _LOCAL + _RULE_LIST) | listed
    states |= _registry_values(_MACHINE, _POLICY + _RULE_LIST)
    for rule, blocked in _RULES.items():
        if str(states.get(rule)) in (_BLOCK, _WARN):
            yield Finding(
                DEFENDER,
                f"a rule stops {blocked}, and the add-in needs that to run Python.",
                f"Ask your administrator for an exclusion from the attack surface reduction rule "
                f"{rule}, for the add-in and its Python. If there is one, ignore this. "
                "`xlfuzzy solve FILE` works either way.",
            )


def _excel_obstacles() -> Iterator[Finding]:
    """Find whether Excel has disabled the add-in, or will not trust it.

    The start-up folder is a trusted location, so the macro setting alone does not matter.
    """
    ours = ADDIN_NAME.encode("utf-16-le")
    disabled = _excel_settings(r"Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and ours in item.lower() for item in disabled):
        yield Finding(
            "Excel",
            "it has disabled the add-in, as it may after a crash.",
            "In File > Options > Add-ins, choose Disabled Items beside Manage, click Go, and "
            "enable xlfuzzy. Then restart Excel.",
        )
    untrusted = _excel_settings(r"Security\Trusted Locations").get("alllocationsdisabled")
    if untrusted and _excel_settings("Security").get("vbawarnings") in (_SIGNED_ONLY, _NO_MACROS):
        yield Finding(
            "Excel",
            "it trusts no folder and runs no unsigned macro, so the add-in cannot run.",
            "In File > Options > Trust Center > Trust Center Settings > Trusted Locations, clear "
            "Disable all Trusted Locations. If it is greyed out, ask your administrator.",
        )


def _excel_settings(path: str) -> dict[str, object]:
    """The values in one of Excel's registry keys: the user's own, outranked by policy.

    Every Excel since 2016 is version 16.0.
    """
    below = rf"Microsoft\Office\16.0\Excel\{path}"
    return _registry_values(_USER, rf"Software\{below}") | _registry_values(
        _USER, rf"Software\Policies\{below}"
    )


def _registry_values(hive: str, path: str) -> dict[str, object]:
    """A registry key's values, by lower-case name.

    Empty if the key is absent, or only an administrator may read it.
    """
    registry, found = import_module("winreg"), {}
    access = registry.KEY_READ | registry.KEY_WOW64_64KEY
    with (
        contextlib.suppress(OSError),
        registry.OpenKey(getattr(registry, hive), path, 0, access) as key,
    ):
        for index in itertools.count():
            name, value, _ = registry.EnumValue(key, index)
            found[name.lower()] = value
    return found
