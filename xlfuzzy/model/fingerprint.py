"""A hash of all that a solve reads of a model."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping

import numpy as np

from xlfuzzy.fuzzy.expression import Atom, DataExpression, Product
from xlfuzzy.model.model import Model

_LABELS = frozenset({"variables", "objective_names", "constraint_names", "names"})


def fingerprint(model: Model) -> bytes:
    """A hash of a model's numbers and words, with which datum feeds which coefficient.

    It is the same in every process. Names and the addresses of data are left out, so it does not
    change when a label is edited or a block is moved.
    """
    algebra, digest = model.algebra, hashlib.sha256()
    atoms: dict[Atom, int] = {
        product: len(algebra.corners) + place for place, product in enumerate(algebra.products)
    }
    for part in _parts(model, atoms):
        digest.update(len(part).to_bytes(8, "little"))
        digest.update(part)
    return digest.digest()


def _parts(value: object, atoms: Mapping[Atom, int]) -> Iterator[bytes]:
    """A value as pieces of bytes. Within an expression, a product is its number in `atoms`."""
    if isinstance(value, np.ndarray | float):
        # −0 and 0 are one number, and the sign of a NaN depends on the processor.
        numbers = np.where(np.isnan(value), np.nan, np.add(value, 0.0))
        yield repr(numbers.shape).encode()
        yield numbers.astype("<f8").tobytes()
    elif isinstance(value, DataExpression):
        terms = sorted((atoms.get(atom, atom), factor) for atom, factor in value.terms.items())
        yield from _parts(np.append(value.constant, np.array(terms, dtype=np.float64)), atoms)
    elif isinstance(value, Product):
        yield from _parts(value.left, atoms)
        yield from _parts(value.right, atoms)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            if field.name not in _LABELS:
                yield from _parts(getattr(value, field.name), atoms)
    elif isinstance(value, dict):
        yield from _parts(np.array(list(value.values())), atoms)
    elif isinstance(value, tuple) and value and isinstance(value[0], Product):
        for product in value:
            yield from _parts(product, atoms)
    else:
        yield repr(value).encode()
