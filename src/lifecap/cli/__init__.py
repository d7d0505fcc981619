"""The lifecap command."""
