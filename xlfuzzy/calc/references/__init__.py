"""Which cells a formula reads: addresses, defined names, tables and precedents."""
