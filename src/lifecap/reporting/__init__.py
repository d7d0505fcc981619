"""Figures and HTML or LaTeX reports."""
