"""The command line: builds the parts and hands them to each other."""
