"""Keeps text as text in LaTeX, using only what every pdflatex has."""

import re
import unicodedata

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_MATH = {
    "±": r"\pm",
    "×": r"\times",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "·": r"\cdot",
    "→": r"\to",
    "∞": r"\infty",
    "<": "<",
    ">": ">",
    "|": "|",
    "*": r"\ast",
    "\\": r"\backslash",
    "{": r"\{",
    "}": r"\}",
    "²": "^2",
    "°": r"^\circ",
    "Σ": r"\Sigma",
}
_REPLACEMENTS = {
    **{
        chr(0x3B1 + place): f"$\\{name}$"
        for place, name in enumerate(_GREEK.split())
        if name != "o"
    },
    **{character: f"${{{command}}}$" for character, command in _MATH.items()},
    **{character: f"\\{character}" for character in "#%&"},
    # The typewriter font has these as real characters in every font encoding.
    **{character: f"\\texttt{{\\char{ord(character)}}}" for character in '$~^"'},
    "_": r"\_",
    "`": "{`}",
    "[": "{[}",
    "]": "{]}",
    "-": "{-}",
    "–": "--",
    "—": "---",
    "’": "'",
    "…": r"\ldots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "µ": r"$\mu$",
    "\n": " ",
    "\xa0": "~",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def escape(text: str) -> str:
    """A character that pdflatex cannot set is shown by its code point."""
    return "".join(
        # Hashes and paths have no spaces, so they need other places to break.
        r"\allowbreak{}".join(map(_character, word))
        if len(word) > 30
        else "".join(map(_character, word))
        for word in re.split("( )", unicodedata.normalize("NFC", text))
    )


def _character(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def pdf_as_text(pdf: bytes) -> str:
    """An uncompressed PDF in a form that survives the filecontents environment.

    TeX drops blanks at the ends of lines, which would shift the offsets that the PDF records. So
    they, and the binary marker in the header, become comment signs of the same length.
    """
    body, keyword, index = pdf.rpartition(b"\nxref\n")
    body = re.sub(rb"[\x80-\xff]| +(?=\n)", lambda match: b"%" * len(match[0]), body)
    return (body + keyword + index).decode("ascii").rstrip()
