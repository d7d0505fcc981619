"""Every sentence and table of a result."""
