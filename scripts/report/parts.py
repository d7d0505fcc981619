"""Finds what each part adds to the report in the part's own files, any of which may be missing.

report/NAME.md.j2            its chapter; the first heading is its title
report/NAME.headline.md.j2   its bullets on the first page
scripts/NAME/chapter.py      `context(results)` gives more names to those two templates,
                             `blocks(results)` adds blocks after them, and `is_wanted(config)`
                             includes a part that the config's `parts` does not list
"""

import importlib
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from lifecap.reporting.document import Block
from scripts.report.prose import chapter
from scripts.report.results import Results

_SCRIPTS = Path(__file__).parents[1]


@dataclass(frozen=True)
class Part:
    name: str
    results: Results
    code: ModuleType | None

    @property
    def title(self) -> str:
        template = self._template("md.j2")
        heading = template and re.search(r"(?m)^# (.+)", template.read_text(encoding="utf-8"))
        return heading[1] if heading else self.name

    def headline(self) -> list[Block]:
        return self._render("headline.md.j2")

    def chapter(self) -> list[Block]:
        return self._render("md.j2") + _call(self.code, "blocks", self.results, [])

    @cached_property
    def _context(self) -> dict[str, Any]:
        return self.results.context | _call(self.code, "context", self.results, {})

    def _template(self, ending: str) -> Path | None:
        name = f"report/{self.name}.{ending}"
        return next((path for path in self.results.job.inputs if path.match(name)), None)

    def _render(self, ending: str) -> list[Block]:
        template = self._template(ending)
        return chapter(template, **self._context) if template else []


def parts_of(results: Results) -> list[Part]:
    """Those that the config lists, in its order, and then those that ask to be there."""
    code = {
        path.parent.name: importlib.import_module(f"scripts.{path.parent.name}.chapter")
        for path in sorted(_SCRIPTS.glob("*/chapter.py"))
    }
    asking = [name for name in code if _call(code[name], "is_wanted", results.config, False)]
    names = dict.fromkeys([*results.config["parts"], *asking])
    return [Part(name, results, code.get(name)) for name in names]


def _call(module: ModuleType | None, function: str, argument: Any, default: Any) -> Any:
    return getattr(module, function)(argument) if hasattr(module, function) else default
