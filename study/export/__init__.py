"""Tidy CSV files with their data dictionary, and raw EEG as BIDS."""
