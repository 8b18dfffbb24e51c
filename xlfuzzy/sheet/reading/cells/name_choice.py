"""Chooses a different name for each cell from its candidates."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from xlfuzzy.model.words import fold

_SIDES = {"<=": "maximum", ">=": "minimum", "=": "exact"}


def unique_names(
    options: Sequence[Sequence[str]], taken: Iterable[str] = (), relations: Sequence[str] = ()
) -> list[str]:
    """For each list of candidates, the first name that is unique and not `taken`.

    Limits on one cell are told apart by their `relations`, as in "Stock (minimum)". Where no
    candidate is unique, a number is added.
    """
    reserved = {fold(name) for name in taken}
    if not relations:
        return _numbered(_first_unique(options, reserved), reserved)
    cells = list(map(tuple, options))
    sides = defaultdict[tuple[str, ...], list[str]](list)
    for cell, relation in zip(cells, relations, strict=True):
        if relation not in sides[cell]:
            sides[cell].append(relation)
    choices = [_with_side(cell, own, reserved) for cell, own in sides.items()]
    chosen = dict(zip(sides, _first_unique(choices, reserved), strict=True))
    names = [
        _sided(chosen[cell], relation) if len(sides[cell]) > 1 else chosen[cell]
        for cell, relation in zip(cells, relations, strict=True)
    ]
    return _numbered(names, reserved)


def _with_side(names: Sequence[str], relations: list[str], reserved: set[str]) -> Sequence[str]:
    """A cell's candidates, with one more that has its relation, if it has only one."""
    if len(relations) > 1 or len(names) < 2:
        return names
    # A limit that is named as the objective is most often on the same cell: no title will differ.
    place = min(2, len(names) - 1) if reserved and fold(names[0]) in reserved else -1
    return [*names[:place], _sided(names[0], relations[0]), *names[place:]]


def _sided(name: str, relation: str) -> str:
    return f"{name} ({_SIDES[relation]})" if relation in _SIDES else name


def _first_unique(options: Sequence[Sequence[str]], reserved: set[str]) -> list[str]:
    """For each list, the first name that no other has at that step, or else its last."""
    chosen, keys = [0] * len(options), [fold(each[0]) for each in options]
    while True:
        counts = Counter(itertools.chain(keys, reserved))
        clashes = [
            index
            for index, key in enumerate(keys)
            if counts[key] > 1 and chosen[index] + 1 < len(options[index])
        ]
        if not clashes:
            return [each[place] for each, place in zip(options, chosen, strict=True)]
        for index in clashes:
            chosen[index] += 1
            keys[index] = fold(options[index][chosen[index]])


def _numbered(names: Iterable[str], reserved: set[str]) -> list[str]:
    """The names, with 2, 3 and so on after any that is reserved or came before."""
    final, used, numbers = [], set(reserved), dict[str, int]()
    for stem in names:
        name = stem
        while (key := fold(name)) in used:
            numbers[stem] = numbers.get(stem, 1) + 1
            name = f"{stem} {numbers[stem]}"
        used.add(key)
        final.append(name)
    return final
