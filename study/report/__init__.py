"""The HTML report. `page` puts together what the other modules work out, one section each."""
