"""What is drawn over a stage during play: the cue, the bars and the standing of the run."""
