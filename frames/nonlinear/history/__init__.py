"""What time histories find, and the collapse margin."""
