"""From a file, however it was saved, to the claims that its tables make."""
