"""What a heading suggests about its column. The column's values have the last word."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache

# Units of time and of use, under the name that messages give them.
_LIFE_UNITS = {
    "hours": "h|hr|hrs|hours?|fh|efh|std|(betriebs)?stunden|heures?|horas?|ore|uren|timmar",
    "seconds": "s|secs?|seconds?|sekunden",
    "milliseconds": "ms|msec|milliseconds?",
    "minutes": "mins?|minutes?|minuten",
    "days": "d|days?|tage|jours|dias|giorni",
    "weeks": "wks?|weeks?|wochen",
    "months": "mos?|mths?|months?|monate|mois|meses",
    "years": "yrs?|years?|jahre|ans|anos",
    "cycles": "cyc|cycles?|zyklen|lastspiele|lastwechsel|schaltspiele|ciclos|cicli",
    "kilocycles": "k ?cyc(les)?|kilo ?cycles?",
    "megacycles": "m ?cycles|mega ?cycles?",
    "kilohours": "kh|khrs?|k ?hours|kilohours",
    "km": "kms?|kilomet(er|re)s?",
    "miles": "mi|miles?",
    "revolutions": "revs?|revolutions?|rotations|umdrehungen",
    "uses": "operations|ops|actuations|activations|starts|landings|flights|shots|rounds|strokes"
    "|pages|copies|prints|impacts|reversals|uses|demands|switchings|turns|insertions|matings"
    "|writes|charges|discharges|drops|blows|hits|trips|openings|presses|clicks|washes|sorties"
    "|holes|cuts|laps|flexes|bends|pulses|shocks|exposures|firings|missions",
}
_LIFE_UNIT = "|".join(_LIFE_UNITS.values())
_FORCE_UNIT = "[mgk]?pa|kn|n|psi|ksi|lbf|kgf|bar|nm|kv|v"
_IN_UNIT = re.compile(f" (in )?({_LIFE_UNIT}|mpa|gpa|kn)")
_HOW_MANY = "(number|num|no|nr|n|qty|quantity|count|units)( of)?|of"
_FAILED = "failures?|failed|fails?|dead|deaths|failing|broken|reject(s|ed)|ausfalle"
_ALIVE = (
    "suspended|suspensions?|(right )?censored|censoring|censor|survivors?|survived|surviving"
    "|running|run ?outs?|unfailed|not failed|non failures|in service|working|operating|alive"
    "|remaining|ok|good|passed|intact|durchlaufer|no failure|without failure"
)
_CUMULATIVE = r"\b(cum|cumul\w*|accumulated|running total|to date|so far|kumul\w*)\b"
_TOTAL = "(cum|cumul|cumulative|cumulated|accumulated|total|new|running total)"
_SO_FAR = f"( ({_TOTAL}|count|found|to date|so far))*"
_AT = f"(times?|ages?|life|lives|mileage|{_LIFE_UNIT})"

_METER = f"({_AT}|odometer|odo|(hour )?meter|reading|counter)"

_USUAL_TIMES = (
    "t|time|times|age|life|lifetime|life time|lifetimes|duration|failure times?|survival time"
    "|test time|(time|hours|cycles|days) (to|at) (failure|event)|time on test|ttf|futime|hours"
    "|days|months|cycles|miles|mileage|km|distance|state end time|time to f or s|inspection"
    "|inspection times?|inspected at"
)
_PLAIN_TIMES = (
    "((total|cumulative|accumulated|operating|operation|running|run|service|test|elapsed|engine"
    "|flight|flying|machine|power on|fatigue|load|failure|fail|failed|thermal|switching|usage"
    "|survival|event|rupture|breakdown|readout|inspection|number of|no of|n|millions?( of)?"
    "|exposure|thousands?( of)?) )*"
    f"({_AT}|odometer|odo|runtime|uptime|usage|endurance|lifespan|life span|duration|distance"
    "|hour meter|nf|n f|tbf|ctf|readout|zeit|laufzeit|standzeit|lebensdauer|laufleistung|temps"
    "|duree( de vie)?|tiempo|tempo)"
    "( (run|driven|flown|used|completed|survived|count|reading|failed|in service|in use|on test"
    r"|of (operation|service|use)|(to|at|until|till|before|between) (fail|fract|rupt|break)\w*))?"
)
_LOOSE_TIMES = re.compile(
    rf"\b((?=\w\w\w)({_LIFE_UNIT})|times?|life|lifetime|age|duration|odometer|mileage|distance"
    r"|to (failure|fracture|rupture))\b|(zeit|dauer|stunden)\b"
)
# Times that are plainly not the unit's life.
OTHER_TIMES = re.compile(
    r"\b(repair|down|downtime|outage|cur(e|ing)|soak|dwell|delay|per|rate|speed|warranty|planned"
    r"|target|limit|rated|design|required|expected|predicted|stamp|date|cost|setup|lead|hold|ramp"
    r"|labou?r|man|cycle time|warm|cool|log|ln|rank|of day|min (temp|load|stress)|std dev)\b"
)
_MEASURES = re.compile(
    r"((tensile|breaking|break|ultimate|failure|fracture|yield|flexural|shear|bond|compressive"
    rf"|peak|max|maximum|burst|breakdown) )*(strength|stress|load)( (in )?({_FORCE_UNIT}))?"
)
_ROLES = {
    "status": "status|state|event|events|outcome|result|failed|failure|fail|dead|delta|f s|f or s"
    "|state f or s|failure status|event observed|observed|censored|censor|censoring|cens"
    "|is censored|right censored|suspended|suspension|survived|running|run ?outs?|zustand|statut"
    "|stato|etat|estado|(censor|censoring|event|observation) (type|code|flag|indicator)"
    "|((has|is|unit|did) )?(failed|fail|failure|broken|fractured|died)( (flag|indicator|y n))?",
    "count": "count|counts|quantity|qty|frequency|freq|number in (state|group)|n|number|units|num"
    "|pcs|pieces|how many|multiplicity|anzahl|stuck|stuckzahl|menge|nombre|quantite|cantidad"
    "|(unit|item|part|cum|cumulative) (count|qty|quantity|frequency)|n (obs|observations)"
    f"|({_HOW_MANY}) (units|events|items|parts|pieces|specimens|samples|devices|cases|components"
    "|observations|occurrences|subjects|patients|machines|vehicles)",
    "removed": f"r|({_TOTAL} )?(({_HOW_MANY}|groups) )?(removed|removals?|withdrawn|withdrawals?)"
    f"( units)?{_SO_FAR}",
    "failures": f"({_TOTAL} )?(({_HOW_MANY}) )?(units )?({_FAILED})( units)?{_SO_FAR}"
    f"|({_TOTAL} )?(({_HOW_MANY}) )?events?",
    "survivors": f"({_TOTAL} )?(({_HOW_MANY}) )?(still )?({_ALIVE})( units)?{_SO_FAR}"
    f"|(still )?({_ALIVE}) (at|after|{_AT})|{_AT} (to|at|of|for) ({_ALIVE})"
    f"|{_AT} (still )?({_ALIVE})",
    "remaining": f"(({_HOW_MANY}) )?(at risk|(still )?(on|in|under) test|entering|at start|left"
    " on test)|sample size|population|total units|fleet size|n risk"
    f"|(({_HOW_MANY}) )?(tested|inspected)",
    "start": "start|start time|lower|lower bound|left|from|interval start|lower limit|begin|t0|t1"
    f"|(start|lower|left|from) ({_AT}|end ?point|bound)|{_AT} (start|lower|left|from)|von|time1"
    "|(last|previous|prior) (inspected|inspection|ok|good|seen ok|seen working|known good|check"
    "|checked|readout|passed|pass)( (time|at))?|tstart"
    f"|(initial|starting|prior) {_METER}"
    rf"|{_METER} (at|on|when) (install|fit|purchas|commission|start)\w*( of \w+)?",
    "end": "end|end time|upper|upper bound|right|to|interval end|upper limit|stop|until|t2|time2"
    f"|(end|upper|right|to|stop) ({_AT}|end ?point|bound)|{_AT} (end|upper|right|to)|bis|tstop"
    "|(first )?(found|seen) (failed|bad)( at)?|first (bad|failed)|failed by|exit( (time|age))?",
    "entry": f"(late |delayed )?(entry|entered)( (at|{_AT}))?|{_AT} (at|of|on) (entry|enrol\\w*"
    r"|first \w+)|(left )?trunc(ation|ated)?( (at|time|age))?",
}

IDENTIFIER = re.compile(
    r"\b(id|serial|sn|s n|specimen|sample|unit|item|asset|part|device|coupon|tag|no|nr|index|row"
    r"|name|probe|obs|order|rank|unnamed|test$|run$|trial)\b"
)
SERIAL = re.compile(r"\b(serial|sn|s n|specimen|asset|coupon|unit|sample|id)\b")
STATE = re.compile(r"condition|state|status|outcome|result|disposition|fate|verdict")
# Headings that say outright that they are the life's.
EXPLICIT = re.compile(r"fail|fract|rupt|break|life|ttf|surviv|\bn ?f\b|^times?$|end time|f or s")
LAST_GOOD = re.compile(r"\b(last|previous|prior)\b")
REMARK = re.compile(r"\b(remarks?|notes?|comments?|description|observations?|bemerkung\w*)\b")
MODE = re.compile(
    r"\b(modes?|causes?|mechanism|(failure|fault|defect|fracture) (type|code|reason|location|site"
    r"|description|category)|(type|reason) (of|for) failure|failed (part|component)|defect|fault"
    r"|ausfallursache|ausfallart|fehlerart)\b"
)
STRESS = re.compile(
    r"\b(temp\w*|volt\w*|kv|humidity|rh|stress|load|pressure|current|amplitude|strain|torque"
    r"|speed|rpm|vibration|force|power|field|celsius|kelvin|spannung)\b"
)
GROUP = re.compile(
    r"\b(lot|batch|supplier|vendor|manufacturer|maker|group|site|plant|line|shift|rig|machine"
    r"|station|operator|design|material|model|variant|version|revision|subset|cavity|position"
    r"|channel|chamber|oven|bench|charge|wafer|treatment|arm|sex|gender|side|region|customer)\b"
)
PROPERTY = re.compile(
    r"\b(diameter|width|thickness|length|height|depth|area|mass|weight|size|density|hardness|cost"
    r"|price|elongation|modulus|ratio|frequency|freq|gauge|gage|percent|probability|moisture)\b"
)
# The first and the last of two dates, or of two readings of a meter.
BEGINS = re.compile(
    r"\b(start|install|commission|in service|beg[iau]n|from|deploy|sold|sale|ship|put|manufactur"
    r"|buil[dt]|purchas|on test|entry|entered|fitted|deliver|einbau|inbetrieb|von|(in|on)$)"
)
ENDS = re.compile(
    r"\b(end|fail|remov|return|stop|until|finish|retire|replac|exit|event|decommission|scrap"
    r"|out of|claim|ausbau|ausfall|bis|(to|out|off)$)"
)


class Grade(IntEnum):
    """How strongly a heading says that its column is the life."""

    NONE = 0
    MEASURE = 1  # A load or a strength, which is the life only if nothing else is.
    LOOSE = 2
    PLAIN = 3
    USUAL = 4


@lru_cache(4096)
def normalise(heading: str) -> str:
    """Lower-case words, without a unit or a legend: `Time_To_Failure (h)` is `time to failure`."""
    heading = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", heading[:200]))
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)
    heading = re.sub(r"[\s,;:]+\w+\s*=.*", "", re.sub(r"[(\[].*?[)\]]", " ", heading))
    return " ".join(re.findall(r"[^\W_]+", heading.casefold()))


def aside(heading: str) -> str:
    """What a heading says in brackets."""
    return " ".join(re.findall(r"[(\[](.*?)[)\]]", heading[:200])).strip().casefold()


@lru_cache(4096)
def life_unit(text: str) -> str | None:
    """The usual name of a unit of time or use: "hours" for "hrs"."""
    text = text.casefold().strip(" .()[]")
    name = next((name for name, forms in _LIFE_UNITS.items() if re.fullmatch(forms, text)), None)
    return text if name == "uses" else name


def is_unit(text: str) -> bool:
    return bool(life_unit(text) or re.fullmatch(_FORCE_UNIT, text.casefold().strip(" .()[]")))


def unit_in(heading: str) -> str | None:
    words = [*aside(heading).split(), *reversed(normalise(heading).split())]
    return next(filter(None, map(life_unit, words)), None)


def is_cumulative(heading: str) -> bool:
    return bool(re.search(_CUMULATIVE, f"{normalise(heading)} {aside(heading)}"))


@lru_cache(4096)
def suggested_roles(heading: str) -> frozenset[str]:
    words = normalise(heading)
    roles = {role for role, names in _ROLES.items() if _is_one_of(names, words)}
    grade = time_grade(heading)
    if grade and re.fullmatch(f"(still )?({_ALIVE})", aside(heading)):
        roles.add("survivors")
    if words == "no failure":
        roles.remove("failures")
    if grade == Grade.PLAIN:
        roles.discard("status")
    if grade == Grade.USUAL or (grade and not roles & {"start", "end", "entry", "status"}):
        return frozenset(roles - {"start", "end"} | {"time"})
    return frozenset(roles)


@lru_cache(4096)
def time_grade(heading: str) -> Grade:
    words = normalise(heading)
    if _is_one_of(_USUAL_TIMES, words):
        # T is also a temperature.
        return Grade.NONE if re.fullmatch(r"(°|º|deg ?)[cf]|k", aside(heading)) else Grade.USUAL
    if _MEASURES.fullmatch(words) or re.search(r"\bstrength\b", words):
        return Grade.MEASURE
    if OTHER_TIMES.search(words) or (len(words) < 3 and words not in ("nf", "h", "")):
        return Grade.LOOSE if len(words) < 3 and life_unit(aside(heading)) else Grade.NONE
    if _is_one_of(_PLAIN_TIMES, words) and not (is_calendar(words) or words.startswith("min ")):
        return Grade.PLAIN
    is_loose = _LOOSE_TIMES.search(words) or any(map(life_unit, aside(heading).split()))
    return Grade.LOOSE if is_loose else Grade.NONE


def _is_one_of(names: str, words: str) -> bool:
    """With a unit after it, or without. That is matched apart, as long patterns compile slowly."""
    ends = [end for end in range(len(words)) if _IN_UNIT.fullmatch(words, end)]
    return any(re.fullmatch(names, words[:end]) for end in [*ends, len(words)])


def is_calendar(words: str) -> bool:
    """A single year or week is more often a date than a length of time."""
    return bool(re.search(r"\b(year|month|week|day|jahr)\b", words))
