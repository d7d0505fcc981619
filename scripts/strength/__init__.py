"""Krishna, Dube and Garg."""
