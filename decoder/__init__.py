"""From EEG to decisions. Knows no game."""
