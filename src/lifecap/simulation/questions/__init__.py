"""The questions that can be simulated, one in each file."""
