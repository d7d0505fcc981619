"""One of the user's studies: the same analysis and report as on the command line."""

from lifecap.inquiry import Inquiry
from lifecap.questions.declaration import get_question
from lifecap.reporting.user_report import tone_of, write_report
from lifecap.tracking.manifest import to_json
from scripts.job import Job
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
    write_report(result, job.outputs[-1], unit=unit, title=study.get("title", ""))
