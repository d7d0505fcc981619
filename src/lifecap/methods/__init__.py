"""How a batch of samples becomes estimates and bounds. A file defines its METHODS."""
