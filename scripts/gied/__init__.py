"""Yi and Wijekularathna."""
