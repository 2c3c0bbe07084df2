"""Ways to turn windows of EEG into class probabilities. `registry` lists them; `base` says what one is."""
