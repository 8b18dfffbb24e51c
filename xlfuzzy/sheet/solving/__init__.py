"""From a model as read to its results, with each fault traced to its cell. Writes nothing."""
