"""Reads models from named ranges and writes results to cells, in any host: see `book.Book`."""
