"""One adapter for each kind of solver, and the problem that they are given."""
