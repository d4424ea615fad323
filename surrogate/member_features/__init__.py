"""The inputs that each kind of member gives to the networks. A new kind is one module here."""
