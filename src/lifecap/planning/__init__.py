"""Life-test plans that reach a chosen power or precision."""
