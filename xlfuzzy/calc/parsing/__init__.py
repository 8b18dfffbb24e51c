"""A formula's text as tokens, and as a syntax tree."""
