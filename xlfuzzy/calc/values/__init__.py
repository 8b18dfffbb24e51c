"""The values that a formula can have, and the operators on them."""
