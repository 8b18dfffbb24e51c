"""Edits an .xlsx file part by part. A part that we have no need to touch keeps its bytes."""
