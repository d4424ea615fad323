"""Finding a design that earthquake records confirm."""
