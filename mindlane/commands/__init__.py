"""One module a command or family of commands; each offers `register(app)`."""
