"""A simulation's tables and curves, from rows that are written by hand."""

import pytest

from lifecap.reporting.document import Document, Paragraph, Span, plain
from lifecap.reporting.render import to_floats, to_latex
from scripts.report.labels import Labels
from scripts.simulations import entries
from scripts.simulations.digits import concise, even
from scripts.simulations.summary import result_tables
from scripts.simulations.wording import Wording

ENTRY = {
    "question": "index",
    "methods": ["ml", "default"],
    "life": {"family": "weibull", "parameters": {"shape": 2, "scale": 10}},
    "designs": {"small": {"scheme": "0*9"}, "large": {"scheme": "0*20"}},
}
MEASURES = {"bias": (0.012, 0.003), "mse": (0.5, 0.04), "coverage": (0.95, 0.007)}
MEASURES["lower_coverage"] = MEASURES["coverage"]


def tables(failed=0, without=(), **keys):
    common = {"life": "", "case": "limit 3", "truth": 0.91, "level": 0.95, "sides": 1}
    rows = [
        {"design": design, "method": method, "measure": measure, "value": value, "mc_se": error}
        | {"replications": 1000, "failed": failed, **common}
        for design in ENTRY["designs"]
        for method in ("ml", "default")
        for measure, (value, error) in MEASURES.items()
        if (method, measure) not in without
    ]
    return result_tables(rows, Wording(ENTRY | keys))


def heading(table):
    return list(map(plain, table.header))


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.9512, 0.0068, "0.951(7)"),
        (-0.01112, 0.00014, "−0.01112(14)"),
        (-0.0001, 0.003, "0.000(3)"),
        (10, 0, "10"),
        (88_900, 410, "8.89(4)e4"),
        (1.23e-7, 4e-9, "1.23(4)e−7"),
    ],
)
def test_a_value_carries_its_error_in_its_last_digits(value, error, text):
    assert concise(value, error) == text


@pytest.mark.parametrize(
    ("values", "decimals", "texts", "power"),
    [
        ([(0.9512, 0.0068), (0.8, 0.013), None], None, ["0.951(7)_", "0.800(13)", "–"], 0),
        ([(1.0, 0.0), (-0.0001, 0.003)], None, ["1.000(0)", "0.000(3)"], 0),
        ([(3000, 0), (1914.46, 0)], None, ["3000", "1914"], 0),
        ([(10, 0), (20, 0)], None, ["10", "20"], 0),
        ([(1.23e-7, 4e-9), (9.1e-7, 3e-8)], None, ["1.23(4)_", "9.10(30)"], -7),
        ([(0.5, 0.03), (0.6, 0.03), (4e9, 3e9)], None, ["0.50(3)", "0.60(3)", "4(3)e9"], 0),
        ([(0.12345, 0.0002)], 2, ["0.12(1)"], 0),
    ],
)
def test_a_column_has_even_decimals(values, decimals, texts, power):
    assert even(values, decimals) == ([text.replace("_", "\u2007") for text in texts], power)


def test_the_caption_names_the_quantity_and_the_family():
    (table,) = tables()
    assert plain(table.caption).replace("\xa0", " ") == (
        "Estimates of the lifetime performance index C_L (limit 3) "
        "for the Weibull family with shape = 2, scale = 10"
    )


def test_the_columns_are_the_authors_and_none_repeats_another():
    (table,) = tables(columns=["coverage", "lower_coverage", "power", "bias"])
    assert heading(table) == ["Method", "Coverage", "Bias"]
    notes = "No replication failed. Lower coverage equals Coverage. Power has no values."
    assert plain(table.note).endswith(notes)
    assert heading(tables(failed=3)[0]) == ["Method", "Bias", "MSE", "Coverage", "Failed"]


def test_a_method_without_an_interval_has_a_dash_and_no_failure():
    (table,) = tables(without=[("ml", "coverage")], labels={"ml": "Mine"})
    assert list(table.rows[1]) == ["Mine", "0.012(3)", "0.50(4)", "–"]


@pytest.mark.parametrize("math", [False, True])
def test_a_label_is_a_formula_only_on_request(math):
    text = to_floats(tables(labels={"shape": r"$\alpha$ & co"}, math=math), "a")
    assert (r"$\alpha$ \& co" in text) == math
    assert (r"\alpha" in text) == math


def test_a_label_replaces_whole_words_and_the_rest_stays_text():
    labels = Labels({"math": True, "labels": {"laws/own.py": r"$\xi$ at \$5"}})
    text = labels.within("own, owner and laws/own.py cost $x$")
    assert [span for span in text if span.kind == "math"] == [Span("math", r"\xi")]
    assert plain(text) == r"\xi at $5, owner and laws/own.py cost $x$"
    assert "$x$" not in to_latex(Document("", "", [Paragraph(text)]))


@pytest.mark.parametrize(
    ("last", "curves"),
    [
        ({"units": 40, "end": 1}, {"": ["a", "b", "c"]}),
        ({"units": 20, "end": 1}, {}),
        ({"units": 40, "end": 2}, {}),
        ({"units": 40, "end": 1, "curve": "own"}, {"own": ["c"]}),
    ],
)
def test_designs_make_a_curve_if_they_differ_in_size_alone(last, curves):
    designs = {"a": {"units": 10, "end": 1}, "b": {"units": 20, "end": 1}, "c": last}
    assert entries.curves_of({"designs": designs}) == curves


def test_naming_a_curve_or_a_label_leaves_the_cells_as_they_were():
    designs = {name: own | {"curve": "a"} for name, own in ENTRY["designs"].items()}
    shown = ENTRY | {"designs": designs, "labels": {"ml": "a"}, "decimals": 2}
    assert entries.cells_of(shown) == entries.cells_of(ENTRY)
    assert entries.units_on_test({"designs": {"a": {"scheme": "3,0*2,1"}}}) == {"a": 8}


def test_a_remaining_life_is_called_so():
    quantity = Wording({"question": "life", "age": 20}).quantity("B10")
    assert plain(quantity) == "the life remaining at the age 20 (B10)"
