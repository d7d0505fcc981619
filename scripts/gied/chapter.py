"""The wording of the chapter's columns."""

from typing import Any

from scripts.report.results import Results

_WORDS = {"beta=": "β = ", "c1=": "index ", "bayes_": "Bayes ", "ml_": "ML ", "smse": "SMSE"}


def context(results: Results) -> dict[str, Any]:
    return {"column_name": column_name}


def column_name(column: str) -> str:
    name = column.partition(":")[0]
    for code, words in _WORDS.items():
        name = name.replace(code, words)
    return name
