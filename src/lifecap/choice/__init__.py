"""The route from a batch of samples to bounds, with a family named or without one."""
