"""Results as plain data. `reporting.wording` adds the words, and so makes the public classes."""
