"""Finds when imagery starts and stops, from alpha power over the motor cortex."""
