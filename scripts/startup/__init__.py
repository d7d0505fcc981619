"""What the Snakefile uses before any job starts."""
