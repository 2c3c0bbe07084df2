"""Commands and markers for other hardware and software."""
