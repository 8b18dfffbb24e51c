"""What the add-in runs. Each step loads only what it needs: a Mac takes one for each formula."""

import os
import sys
from importlib import import_module

from xlfuzzy.excel.connection import process_group


def main(step: str, *given: str) -> None:
    # Excel's present folder may be a stranger's, and Windows looks there first for a program.
    os.chdir(sys.prefix)
    if step == "formula":
        from xlfuzzy.excel.formulas.mac_client import ask

        print(ask(sys.stdin.read()), end="", flush=True)
        return
    with process_group.until_done():
        if step == "click":
            from xlfuzzy.excel.buttons.find_excel import run_button

            run_button(*given)
        elif step == "serve":
            from xlfuzzy.excel.connection.xlwings_import import xlwings

            # Excel is patient now, but not once it has made its first call.
            import_module("xlfuzzy.excel.udfs")
            xlwings.serve(*given)
        elif step == "listen":
            from xlfuzzy.excel.formulas.mac_server import listen

            listen()


if __name__ == "__main__":
    main(*sys.argv[1:])
