"""The statistics of the diagnosis and of the rival estimators, over numpy arrays."""
