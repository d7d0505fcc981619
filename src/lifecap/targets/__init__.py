"""What can be asked of one or more lives. A file that defines TARGET is found by its name."""
