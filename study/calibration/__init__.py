"""Calibration without a screen: protocols, the recording of cued blocks, and training on them."""
