"""Surveys a sheet of an xlsx workbook: its size, formats, formulas, and hidden or merged cells."""

import posixpath
import re
import zipfile
from functools import cached_property, lru_cache

from lifecap.files.workbooks.survey import Attributes, Survey, adds_text, check_cells, local, walk

_DIGITS = "0123456789"


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.members = {name.casefold().replace("\\", "/"): name for name in archive.namelist()}

    def elements(self, member: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        wanted = {
            "sheet",
            "calcPr",
            "Relationship",
            "numFmt",
            "xf",
            "cellXfs",
            "cellStyles",
            "dxfs",
        }

        def start(tag: str, attributes: Attributes) -> None:
            if local(tag) in wanted and len(found) < 200_000:
                found.append((local(tag), {local(key): value for key, value in attributes.items()}))

        if member in self.members:
            walk(self.archive, self.members[member], start)
        return found

    @cached_property
    def book(self) -> list[tuple[str, Attributes]]:
        return self.elements("xl/workbook.xml")

    @cached_property
    def paths(self) -> dict[str, str]:
        """The file of each sheet."""
        links = {own["Id"]: own["Target"] for _, own in self.elements("xl/_rels/workbook.xml.rels")}
        targets = {own["name"]: links[own["id"]] for tag, own in self.book if tag == "sheet"}
        return {
            name: posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/")))[
                1:
            ].casefold()
            for name, target in targets.items()
        }

    @cached_property
    def formats(self) -> dict[str, str]:
        """The number format of each style that adds text."""
        codes, styles, section = {}, [], ""
        for tag, own in self.elements("xl/styles.xml"):
            if tag == "numFmt" and not section:
                codes[own["numFmtId"]] = own["formatCode"]
            elif tag == "xf" and section == "cellXfs":
                styles.append(own.get("numFmtId", "0"))
            elif tag not in ("xf", "numFmt"):
                section = tag
        marking = {key: code for key, code in codes.items() if adds_text(code)}
        return {str(place): marking[key] for place, key in enumerate(styles) if key in marking}

    @cached_property
    def awaits_calculation(self) -> bool:
        """Whether its writer, unable to calculate, asked the next program to."""
        return any(own.get("fullCalcOnLoad") in ("1", "true") for _, own in self.book)

    def check_strings(self) -> None:
        """The library reserves room for as many shared strings as the file claims."""
        if member := self.members.get("xl/sharedstrings.xml"):
            with self.archive.open(member) as file:
                claims = re.findall(rb"uniqueCount=.(\d+)", file.read(1 << 16))
            check_cells(max(map(int, claims), default=0))

    def survey(self, sheet: str) -> Survey:
        survey, formats = Survey(), self.formats
        line, column, cell = 0, -1, {}

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal line, column, cell
            if ":" in tag:
                tag = local(tag)
            if tag == "c":
                cell, column = attributes, column + 1
                if reference := attributes.get("r"):
                    letters = reference.rstrip(_DIGITS)
                    line, column = int(reference[len(letters) :]), _column(letters)
            elif tag in ("v", "is", "f") and line:
                if line > survey.lines or column >= survey.columns:
                    survey.lines, survey.columns = (
                        max(line, survey.lines),
                        max(column + 1, survey.columns),
                    )
                    survey.check_size()
                if formats and cell.get("s") in formats:
                    survey.formats[line, column] = formats[cell["s"]]
                if cell.get("t") == "e":
                    survey.replaced[line, column] = "#ERROR"
                elif tag == "f" and cell.get("t") != "str":
                    survey.formulas.add((line, column))
            elif tag == "row":
                line, column = int(attributes.get("r", line + 1)), -1
                if _is_hidden(attributes, "ht"):
                    survey.appearance.hidden_lines.append(range(line, line + 1))
            elif tag == "col" and _is_hidden(attributes, "width"):
                hidden = range(int(attributes["min"]) - 1, int(attributes["max"]))
                survey.appearance.hidden_columns.append(hidden)
            elif tag == "mergeCell" and ":" in attributes["ref"]:
                (left, top), (right, bottom) = re.findall(r"([A-Z]+)\$?(\d+)", attributes["ref"])
                area = range(int(top), int(bottom) + 1), range(_column(left), _column(right) + 1)
                survey.appearance.merged.append(area)
            elif tag == "extLst":
                # Extensions hold formulas of their own, which belong to no cell.
                line = 0

        walk(self.archive, self.members[self.paths[sheet]], start)
        return survey


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or attributes.get(size) == "0"


@lru_cache(2048)
def _column(letters: str) -> int:
    return (
        sum(
            (ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[:7][::-1])
        )
        - 1
    )
