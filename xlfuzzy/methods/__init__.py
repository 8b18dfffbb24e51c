"""From a model to a result: end points, satisfactions, and one short file per method."""
