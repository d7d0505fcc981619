"""The calibration chapter alone, for the wider grid."""

from lifecap import __version__
from lifecap.reporting.document import Document, Picture, markup
from lifecap.reporting.render import to_html
from lifecap.reporting.style import embedded, house_style
from scripts.calibration.chapter import names_for
from scripts.calibration.figures import draw
from scripts.drawing import read_frame
from scripts.job import Job
from scripts.report import prose


@house_style()
def main(job: Job) -> None:
    cells = read_frame(job, "calibration.csv")
    figures = draw(cells, job.settings["calibration"])

    def figure(stem: str, caption: str) -> Picture:
        drawn = figures[stem.removeprefix("calibration_")]
        return embedded(drawn, markup(caption), for_latex=False)

    context = {"config": job.settings, "figure": figure, **names_for(cells)}
    blocks = prose.chapter(job.input("calibration.md.j2"), **context, **prose.HELPERS)
    job.write("report.html", to_html(Document("The wider grid", f"lifecap {__version__}", blocks)))
