"""Which rows get no tolerance from `--tolerance`, as giving way would change their logic."""

from collections import defaultdict
from collections.abc import Sequence

from xlfuzzy.model.words import listing
from xlfuzzy.sheet.reading.linked.rows import Row


def why_hard(row: Row) -> str | None:
    """The reason why a row stays hard, to follow "These stay hard". None if it need not."""
    limit, terms = row.right.constant, row.left.coefficients.values()
    if row.relation == "=":
        return "as equalities"
    if row.right.coefficients:
        return "as their limits depend on variables"
    if limit == 0:
        return "as their limit is 0"
    if row.has_no_limit:
        return "as they have no limit"
    if limit == 1 and row.left.constant == 0 and terms and all(term == 1 for term in terms):
        return 'as they say "at most one" or "at least one"'
    return None


def hard_rows(rows: Sequence[Row], names: Sequence[str]) -> list[str]:
    """Sentences that list the rows which stay hard, one for each reason."""
    groups = defaultdict(list)
    for row, name in zip(rows, names, strict=True):
        if why := why_hard(row):
            groups[why].append(name)
    return [f"These stay hard, {why}: {listing(group, most=12)}." for why, group in groups.items()]
