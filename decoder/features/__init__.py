"""Signal processing steps that pipelines share."""
