"""The spreadsheet functions, by group. `table` lists those that take variables."""
