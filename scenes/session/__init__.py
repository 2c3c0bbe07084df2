"""The screens of a study session, one a file. `journey` leads from one to the next."""
