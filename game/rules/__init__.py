"""Levels and scoring. No pygame."""
