"""Settings for a process that lifecap owns: the command, or a job of the workflow."""

import atexit
import gc
import os


def tune_process() -> None:
    # The matrices here are tiny, so more threads only spin. This must precede NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage. Searching them, then and at the exit, takes a tenth
    # of a short run.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
