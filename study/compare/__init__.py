"""Ranks pipelines on identical folds, for one person or many."""
