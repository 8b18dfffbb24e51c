"""What is worked out of a problem before it is solved: scales, bounds and big-M rows."""
