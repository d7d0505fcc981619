"""Wu and Yeh."""
