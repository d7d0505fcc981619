"""The public functions: each builds a target and a model, runs a method, and fills a result."""
