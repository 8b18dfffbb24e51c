"""Serves an add-in that release 0.1 built."""
