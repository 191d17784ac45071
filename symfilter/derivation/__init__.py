"""A design told as steps. Nothing here runs until a derivation or a report is asked for."""
