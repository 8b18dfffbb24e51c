"""`xlfuzzy new`: makes a workbook from a template."""

from argparse import Namespace
from pathlib import Path

from xlfuzzy.batch.new_file import new_file
from xlfuzzy.cli.console import say, shell_path
from xlfuzzy.model.errors import InputError
from xlfuzzy.sheet.pages.examples import example
from xlfuzzy.sheet.pages.templates.template import Template


def run(arguments: Namespace) -> int:
    nouns = ("variables", "objectives", "constraints", "decision_makers")
    room = {noun: count for noun in nouns if (count := getattr(arguments, noun))}
    if arguments.example is not None and room:
        raise InputError("an example has its own size; give either --example or the sizes.")
    template = Template(**room) if arguments.example is None else example(arguments.example)
    path = Path(arguments.file)
    if path.name and not path.suffix:
        path = path.with_suffix(".xlsx")
    new_file(path, template)
    is_example = template.contents or template.build_planner_sheet
    step = "Solve it with" if is_example else "Fill in the yellow cells, save, and run"
    say(f"Made {path}. {step}: xlfuzzy solve {shell_path(path)}")
    return 0
