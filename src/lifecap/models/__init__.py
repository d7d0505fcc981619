"""What is assumed about the lives, and its fit: counting, families, causes, stresses."""
