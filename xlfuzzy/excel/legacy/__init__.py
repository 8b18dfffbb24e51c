"""Serves an add-in that release 0.1 built, which stays in Excel when only the package is upgraded.

Its buttons call `excel.macros`, and its formulas `excel.udfs`. Both call its own VBA back.
"""
