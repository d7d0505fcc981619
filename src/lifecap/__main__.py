"""Lets `python -m lifecap` stand for the lifecap command."""

from lifecap.cli.main import main

main()
