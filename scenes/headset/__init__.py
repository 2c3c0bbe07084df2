"""From headset to first game. `journey` holds the steps; the other modules are its screens and their drawings."""
