"""The command that the add-in runs: `python -m xlfuzzy.excel STEP`.

Each step imports only what it needs, since a Mac starts this for every formula.
"""

import os
import sys
from importlib import import_module

from xlfuzzy.excel.connection import process_group


def main(step: str, *arguments: str) -> None:
    """Run one step.

    `click` runs a button, and `formula` passes one formula's question to the Mac's server. `serve`
    is the server for formulas on Windows, and `listen` is the one on a Mac.
    """
    # Excel's current folder may be a stranger's, and Windows looks there first for a program.
    os.chdir(sys.prefix)
    if step == "formula":
        from xlfuzzy.excel.formulas.mac_client import send_question

        print(send_question(sys.stdin.read()), end="", flush=True)
        return
    with process_group.until_done():
        if step == "click":
            from xlfuzzy.excel.buttons.find_excel import run_button

            run_button(*arguments)
        elif step == "serve":
            from xlfuzzy.excel.connection.xlwings_import import xlwings

            # Imported now, while Excel still waits. It is less patient once it has made a call.
            import_module("xlfuzzy.excel.udfs")
            xlwings.serve(*arguments)
        elif step == "listen":
            from xlfuzzy.excel.formulas.mac_server import listen

            listen()


if __name__ == "__main__":
    main(*sys.argv[1:])
