"""A confidence as it is typed in answer to a question, or after a flag."""

from xlfuzzy.model.settings import RULES
from xlfuzzy.model.words import share

CONFIDENCE_RANGE = "a percentage from 50% to 99.9%"


def read_confidence(text: str) -> float:
    """Parse 90% or 0.9. Raises ValueError for any other text, or a share out of range."""
    # 99.9 / 100 is a little above 0.999.
    wanted = round(share(text), 15)
    RULES["confidence"].read("confidence", wanted)
    return wanted
