"""Where samples come from: headsets, recordings and the simulated person."""
