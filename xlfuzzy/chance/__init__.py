"""The search for a plan whose rows hold together in a given share of draws."""
