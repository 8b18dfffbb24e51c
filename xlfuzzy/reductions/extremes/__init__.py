"""The highest value of an expression as its data vary, stated exactly in a linear program."""
