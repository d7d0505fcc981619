"""What the words and legends of a status column mean."""

import re
import unicodedata
from functools import lru_cache

from lifecap.files.cells import as_text, is_bare_number, tidy
from lifecap.files.source import Cell

FAILED, RUNNING, LEFT, INTERVAL = "failed", "running", "left", "interval"
YES, NO = {"1", "true", "yes", "y", "ja", "wahr"}, {"0", "false", "no", "n", "nein", "falsch"}
BLANK = "blank"
# Ticks, which mean what their heading says.
TICKS = {"x", "*", "+", ">", "→", "✓", "✔", "√", "✗", "†", "->"}
# These also serve as the result of a check, or as the name of a lot.
WEAK = {"ok", "pass", "passed", "good", "c", "s", "right", "removed", "none", "active", "normal"}

_ALIVE = (
    "running|working|operating|operational|functioning|functional|alive|ok|good|going|intact"
    "|in (service|use|operation|test|the field|field)|on test|installed|active|serviceable"
)
_MEANINGS = {
    LEFT: "left( censored)?|censored left",
    INTERVAL: "interval( censored)?|censored interval",
    RUNNING: f"(still )?({_ALIVE})|s|susp|c|cens|right( censored)?|survivors?|surviving|pass|passed"
    "|withdrawn|removed|ongoing|unfailed|unbroken|non ?fail(ed|ure)|failure free|dnf|nf|ro|r o"
    r"|(suspended|suspension|censored|survived|run ?out|ran out|still \w+ing)\b.*"
    "|(did not|didn t|has not|not( yet)?|no) (fail|failed|failures?|break|broken|fractured?|event"
    "|fault|defect)( (yet|observed))?|end of (test|study|observation)|(test )?(ended|stopped"
    "|terminated|discontinued)|test end|removed (unfailed|intact|ok|working|without failure)"
    "|durchlaufer|zensiert|lauft( noch)?|in betrieb|intakt|kein ausfall|nicht ausgefallen"
    "|censure|suspendu|en service|censurado|suspendido|en servicio",
    FAILED: "f|fail|fails|dead|died|death|event|broken|broke|break|fractured?|ruptured?|cracked"
    "|burst|defective|faulty|worn out|exact|uncensored|not censored|nok|not ok|not working"
    r"|(failed|failure)\b(?!.*\b(no|not|free|susp|cens|fixture|grip|rig)).*"
    "|ausfall|ausgefallen|defekt|bruch|panne|defaillance|defaillant|fallo|falla",
}
_PATTERNS = {meaning: re.compile(words) for meaning, words in _MEANINGS.items()}
# Words within a longer text that speak of a unit that did not fail.
SURVIVAL = (
    r"suspen[ds](?:ed|ion)|censor|surviv|run ?-?outs?\b|unfailed|unbroken"
    r"|still (?:run|work|op|in|ok|go|func|on test|alive)"
    r"|(?:not|no|n.t|without|never|non)[ -](?:yet )?(?:fail|br[eo]a?k|fract)|end of (?:the )?test"
    r"|test (?:was )?(?:stop|end|termin|abort)|in service\b|durchl[aä]uf"
)


@lru_cache(4096)
def code_of(cell: Cell) -> str:
    """One spelling for each code: 1.0e+00 is "1", and "Run-Out" is "run out"."""
    text = tidy(as_text(cell)).casefold()
    if is_bare_number(text):
        try:
            return as_text(float(text.replace(",", ".")) + 0.0)
        except ValueError:
            return text
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", plain)) or text or BLANK


def meaning_of(cell: Cell) -> str | None:
    """What a word means under any heading."""
    code = code_of(cell)
    return next((meaning for meaning, words in _PATTERNS.items() if words.fullmatch(code)), None)


def opposite(meaning: str) -> str:
    return RUNNING if meaning == FAILED else FAILED


def heading_sense(words: str) -> str | None:
    """What "yes" means under a heading, if the heading says so."""
    alive = re.search(
        rf"cens|susp|surviv|run ?out|withdr|\b({_ALIVE}|pass|passed|durchl\w*)\b", words
    )
    failed = re.search(r"\b(fail|broke|fract|dead|died|ausgef|ausfall)", words)
    if (alive and failed) or re.search(r"\b(not|no|non|un(cens|fail|brok)\w*)\b", words):
        return None
    return RUNNING if alive else FAILED if failed else None


_CODE = r"(-?\d|[a-z]{1,2}|blank|empty|true|false|yes|[*+])"
_WORDS = r"([a-z]+(?:[ -][a-z]+){0,3}?)"
_STOP = r"(?=\s*(?:$|[,;/)\]|.(]|(?:and |or )?(?:\w+\s*[=:]|\d\b)))"
_LEGENDS = (
    re.compile(
        rf"(?<![\w./]){_CODE}\s*(?:[=:–]|->|(?<=\d)[- ]+(?:for |if |is |means )?)\s*{_WORDS}{_STOP}"
    ),
    re.compile(rf"{_WORDS}\s*(?:[=:]\s*{_CODE}(?![\w/])(?!\s*=)|\({_CODE}\))"),
)
_PAIRED = re.compile(rf"{_CODE}/{_CODE}\s*[=:]\s*{_WORDS}/{_WORDS}{_STOP}")


def legend_in(text: str, sense: str | None = None) -> dict[str, str]:
    """The codes that a text explains, as in "0 = failed", "failed: 0" or "1 = yes"."""
    text = tidy(text).casefold()
    choices = [
        [pair for a, b, x, y in _PAIRED.findall(text) for pair in ((a, x), (b, y))],
        _LEGENDS[0].findall(text),
        [(a or b, words) for words, a, b in _LEGENDS[1].findall(text)],
    ]
    legends: list[dict[str, str]] = [{} for _ in choices]
    for legend, pairs in zip(legends, choices, strict=True):
        for code, words in pairs:
            meaning = meaning_of(words) or meaning_of(words.removeprefix("status "))
            if sense and words in YES | NO:
                meaning = sense if words in YES else opposite(sense)
            if meaning:
                legend[BLANK if code == "empty" else code] = meaning
    return max(legends, key=len)
