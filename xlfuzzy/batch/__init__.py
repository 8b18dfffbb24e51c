"""Workbooks on disk, with no Excel."""
