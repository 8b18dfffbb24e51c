"""What the buttons of a 0.1 add-in call by name. Today's buttons are in `buttons.commands`."""

from functools import partial

from xlfuzzy.excel.legacy.buttons import press

solve = partial(press, "solve")
sweep = partial(press, "sweep")
compare = partial(press, "compare")
check = partial(press, "check")
import_solver = partial(press, "import_solver")
show_help = partial(press, "help")


def new_model(decision_makers: int = 0) -> None:
    press("new_compared_model" if decision_makers else "new_model")


def show_example(name: str) -> None:
    press(f"example_{name}")
