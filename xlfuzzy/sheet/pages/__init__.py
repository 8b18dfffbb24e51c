"""Lays out reports and templates as `Page`s, for any host to draw."""
