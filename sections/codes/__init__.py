"""The clauses of standards as pure functions, with one folder for each edition."""
