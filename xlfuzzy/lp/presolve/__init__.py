"""Analysis of a problem before it is solved: scaling, implied bounds and big-M rows."""
