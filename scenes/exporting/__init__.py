"""The cards that the export screen opens, one a file."""
