"""Solve, compare and check a workbook: what every host calls.

Solve and compare each take two steps, of which the first writes nothing. Between them a host may
show what was found, or stop.
"""
