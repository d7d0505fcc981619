"""The jobs of the workflow. Each reads its inputs, calls lifecap, and writes its outputs."""
