"""Models, settings and results: plain frozen data, checked once."""
