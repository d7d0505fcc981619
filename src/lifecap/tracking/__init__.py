"""Fingerprints, manifests and differences between result folders."""
