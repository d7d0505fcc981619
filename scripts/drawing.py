"""What the figure scripts share."""

import pandas as pd
from matplotlib.figure import Figure

from lifecap.reporting.style import to_bytes
from scripts.job import Job

MARKERS = "os^Dvp"


def read_frame(job: Job, name: str) -> pd.DataFrame:
    return pd.read_csv(job.input(name), float_precision="round_trip")


def save(job: Job, stem: str, figure: Figure) -> None:
    for kind in ("svg", "pdf"):
        job.write(f"{stem}.{kind}", to_bytes(figure, kind, stem))
