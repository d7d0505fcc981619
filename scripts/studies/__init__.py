"""Users' studies of their own data: the check of their config, and their table for the diff."""
