"""Lets long computations say what they are doing, to whoever listens."""

import logging

LOGGER = logging.getLogger("lifecap.progress")


def report_progress(message: str) -> None:
    LOGGER.info(message)
