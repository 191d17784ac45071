"""The public functions, and their results with the means to show themselves."""
