"""Named ranges to models, and results to cells. Knows no host: see `book.Book`."""
