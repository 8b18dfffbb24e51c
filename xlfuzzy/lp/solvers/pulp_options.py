"""The time limit and the gap, in the form in which each of PuLP's solvers obeys them."""

import math

# GLPK counts milliseconds in 32 bits.
_MOST_SECONDS = 2e6
# These cut a fraction off, and then take 0 for no limit, or refuse the fraction.
_WHOLE_SECONDS = ("GLPK_CMD", "XPRESS", "XPRESS_CMD", "XPRESS_PY", "CHOCO_CMD")


def time_options(name: str, seconds: float) -> dict[str, object]:
    """The keywords that stop the solver `name` after this long."""
    if seconds > _MOST_SECONDS:
        return {}
    if name == "PYGLPK":
        # It ignores timeLimit, but passes GLPK's own parameters on.
        return {"tm_lim": math.ceil(1000 * seconds)}
    if name in ("COPT_CMD", "COPT_DLL"):
        return {"TimeLimit": seconds}
    return {"timeLimit": math.ceil(seconds) if name in _WHOLE_SECONDS else seconds}


def gap_options(name: str, gap: float) -> dict[str, object]:
    """The keywords that stop the solver `name` at this relative gap, and no sooner."""
    if name == "PYGLPK":
        return {"mip_gap": gap}
    if name == "GLPK_CMD":
        return {"options": ["--mipgap", str(gap)]}
    if name == "GUROBI":
        # PuLP 3.3 drops a gapRel of 0, which leaves Gurobi's own gap of 0.01%.
        # Gurobi prints each parameter that is set before it is silenced.
        return {"OutputFlag": 0, "MIPGap": gap}
    if name in ("COPT", "COPT_CMD", "COPT_DLL"):
        return {"RelGap": gap}
    return {"gapRel": gap}
