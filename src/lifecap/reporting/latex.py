"""Keeps text as text in LaTeX, using only what every pdflatex has."""

import re
import unicodedata
import zlib

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_GREEK_CAPITALS = r"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega"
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
    "³": "^3",
    **dict(zip("ΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_CAPITALS.split(), strict=True)),
}
# Where the AMS's Cyrillic font, which comes with amsmath, has each letter.
_CYRILLIC = dict(
    zip(
        "абвгдезиклмнопрстуфхцчшщыъьёжйэюяіє" + "АБВГДЕЗИКЛМНОПРСТУФХЦЧШЩЫЪЬЁЖЙЭЮЯІЄ",
        b"abvgdeziklmnoprstufhcqxwy\x7f~\x1b\x19\x1a\x0b\x18\x1f\x0c\x0d"
        b"ABVGDEZIKLMNOPRSTUFHCQXWY_^\x13\x11\x12\x03\x10\x17\x04\x05",
        strict=True,
    )
)
_IN_CYRILLIC = (
    r"{\expandafter\font\csname lifecapcyr\endcsname=wncyr10 at 1em "
    r"\csname lifecapcyr\endcsname\char%d}"
)
_REPLACEMENTS = {
    **{
        chr(0x3B1 + place): f"$\\{name}$"
        for place, name in enumerate(_GREEK.split())
        if name != "o"
    },
    **{character: f"${{{command}}}$" for character, command in _MATH.items()},
    **{letter: _IN_CYRILLIC % place for letter, place in _CYRILLIC.items()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{character: f"\\{character}" for character in "#%&"},
    # The typewriter font has these as real characters in every font encoding, but its italic
    # has a pound sign for the dollar.
    **{character: f"\\texttt{{\\upshape\\char{ord(character)}}}" for character in '$~^"'},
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
    "\u2007": r"\phantom{0}",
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
    """An uncompressed PDF of Matplotlib's in plain ASCII, to survive the filecontents environment.

    Ligatures and letters beyond Latin are stored as raw bytes, which TeX refuses, and TeX drops
    blanks at the ends of lines. So each object is written anew, and with it the index of offsets.
    """
    body, _, index = pdf.rpartition(b"xref\n0 ")
    starts = [int(start) for start in re.findall(rb"(\d{10}) 00000 n", index)]
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(body)], strict=True))
    text, entries = "%PDF-1.4\n", ["0000000000 65535 f "]
    for start in starts:
        entries.append(f"{len(text):010} 00000 n ")
        text += _object_as_text(body[start : ends[start]])
    trailer = index[index.index(b"trailer") : index.index(b"startxref")].decode("ascii")
    ending = [f"xref\n0 {len(entries)}", *entries, f"{trailer}startxref\n{len(text)}\n%%EOF"]
    return text + "\n".join(ending)


def _object_as_text(source: bytes) -> str:
    head, has_stream, rest = source.partition(b"\nstream\n")
    # Outside a stream, such bytes can only be within strings, where octal codes stand for them.
    head = re.sub(rb"[^\n -~]", lambda match: b"\\%03o" % match[0][0], head)
    text = re.sub(" +\n", "\n", head.decode("ascii"))
    if not has_stream:
        return text
    content = zlib.compress(rest[: rest.rindex(b"\nendstream")]).hex("\n", 48) + ">"
    coding = f"/Filter [/ASCIIHexDecode /FlateDecode] /Length {len(content)}"
    text = re.sub(r"/Length\s+\d+(\s+0\s+R)?", coding, text, count=1)
    return f"{text}\nstream\n{content}\nendstream\nendobj\n"
