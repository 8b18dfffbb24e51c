"""The linear program and its solvers. The only layer that imports pulp or highspy."""
