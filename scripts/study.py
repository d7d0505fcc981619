"""One of the user's studies: the same analysis and report as on the command line."""

from dataclasses import replace

from lifecap.inquiry import Analysis, Inquiry
from lifecap.questions.declaration import get_question
from lifecap.reporting.document import Paragraph, plain
from lifecap.reporting.render import to_floats, to_html
from lifecap.reporting.style import house_style, to_pages
from lifecap.reporting.table_files import as_csv
from lifecap.reporting.user_report import build_report, tone_of
from lifecap.tracking.manifest import to_json
from scripts.job import Job, Settings
from scripts.studies import section
from scripts.studies.checks import options_of
from scripts.studies.table import study_rows


def main(job: Job) -> None:
    study = job.settings
    question, seed = get_question(study["question"]), study["seed"]
    inquiry = Inquiry.read(question, study["samples"], options_of(study, question))
    result, unit = inquiry.answer(seed), study.get("unit", "")
    content = result.to_dict()
    shown = {"headline": result.headline(unit), "tone": tone_of(result.result)}
    job.write("result.json", to_json(shown | content))
    rows = study_rows(content, seed, lambda other: inquiry.answer(other).result.to_dict())
    job.write_table("result.csv", rows)
    _write_section(job, result, study)


def _write_section(job: Job, result: Analysis, study: Settings) -> None:
    """Its tables and figures, as files of their own and for the report."""
    labels, unit = section.study_labels(study), study.get("unit", "")
    headline = labels.within(result.headline(unit))
    facts, *tables = section.study_tables(result, study)
    job.write("table.csv", as_csv(result))
    name = job.outputs[0].parent.name
    job.write("table.tex", to_floats(tables or [replace(facts, caption=headline)], name))
    with house_style():
        report = build_report(result, unit, study.get("title", ""), for_latex=False)
        pictures = section.pictures_of(report, labels)
        job.write("figures.pdf", to_pages([picture.figure for picture in pictures]))
    job.write("report.html", to_html(replace(report, title=labels.title(plain(report.title)))))
    words = [Paragraph(headline, tone_of(result.result))]
    words += [Paragraph(labels.within(f"Warning: {own}"), "warning") for own in result.warnings]
    job.write("section.json", section.to_json([*words, facts, *tables, *pictures]))
