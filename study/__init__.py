"""Subjects, sessions, questionnaires, the store, exports and reports. No pygame."""
