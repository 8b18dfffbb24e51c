"""Ways from a model with fuzzy numbers to crisp goals and rows, and from a plan back."""
