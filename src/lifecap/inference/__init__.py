"""Answers to users' questions: fits, indices and stress-strength reliability."""
