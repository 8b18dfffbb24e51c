"""What the methods share: the feasible set, end points, satisfactions and the search."""
