"""One reader for each layout of record file. `registry` chooses among them by content."""
