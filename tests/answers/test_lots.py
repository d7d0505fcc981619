"""The comparison of lots."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import lifecap
from lifecap import CompleteSample, RightCensoredSample
from oracles import example

pytestmark = pytest.mark.filterwarnings("ignore::lifecap.LifecapWarning")

FAILING = CompleteSample([21, 30, 38, 44, 52, 59, 70, 86])
UNFAILED = RightCensoredSample([100], [0], [30])


def compare(lots, family="weibull", **options):
    return lifecap.compare_lots(lots, family, **{"draws": 2048} | options)


def test_for_complete_lognormal_lots_the_ratio_has_students_interval():
    first, other = np.random.default_rng(0).normal([[0], [1]], 1, (2, 6))
    lots = {"A": CompleteSample(np.exp(first)), "B": CompleteSample(np.exp(other))}
    lot = compare(lots, "lognormal", draws=2**15).lots[1]
    exact = stats.ttest_ind(other, first).confidence_interval()
    assert np.log(lot.ratio) == pytest.approx(other.mean() - first.mean())
    assert np.log([lot.ratio_lower_bound, lot.ratio_upper_bound]) == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("family", ["weibull", None])
def test_each_lots_answer_is_its_own_and_the_order_does_not_matter(family):
    lots = {"A": FAILING, "B": CompleteSample(3 * FAILING.times)}
    found, turned = compare(lots, family), compare(dict(reversed(lots.items())), family)
    own = lifecap.life_percentile(lots["B"], family, draws=2048)
    assert (found.lots[1].estimate, found.lots[1].lower_bound) == (own.estimate, own.lower_bound)
    assert (found.lots[1].ratio, turned.lots[1].ratio) == pytest.approx((3, 1 / 3))
    assert found.p_value == pytest.approx(turned.p_value)
    assert found.shape_test.p_value == pytest.approx(1, abs=1e-4)
    assert ", the lots differ in scale" in found.headline()


def test_with_no_family_named_the_p_value_is_at_least_the_weibulls():
    seals = example("seals", by="supplier")
    assert compare(seals).p_value <= compare(seals, None).p_value < 0.05


def test_lots_of_different_shape_get_no_ratio_in_the_headline():
    found = compare({"A": FAILING, "B": CompleteSample(50 * (FAILING.times / 50) ** 0.1)})
    assert ", the lots differ in shape" in found.headline()
    assert "times as long" not in found.headline()
    assert "no one ratio" in found.warnings[0]


@pytest.mark.parametrize("family", ["weibull", None])
def test_a_lot_without_failures_is_bounded_on_one_side(family):
    found = compare({"new": UNFAILED, "old": FAILING}, family)
    new = found.lots[0]
    assert (found.differ, found.reference) == (True, "old")
    assert (new.estimate, new.ratio, new.ratio_upper_bound) == (None, None, None)
    # 0.9³⁰ < 0.05, so counting shows that B10 lies beyond the end of the test.
    assert new.lower_bound == pytest.approx(100)
    assert new.ratio_lower_bound > 2
    turned = compare({"new": UNFAILED, "old": FAILING}, family, reference="new").lots[1]
    assert turned.ratio_upper_bound == pytest.approx(1 / new.ratio_lower_bound)
    legend = found.plot(Figure().subplots()).get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["new, no failures", "old"]


@pytest.mark.parametrize(
    ("lots", "options", "message"),
    [
        (FAILING, {}, "To compare lots"),
        ({"A": FAILING}, {}, "nothing to compare"),
        ({"A": UNFAILED, "B": UNFAILED}, {}, "No unit of any lot failed"),
        ({"A": CompleteSample([1]), "B": CompleteSample([2])}, {}, "too little spread"),
        ({"A": FAILING, "B": FAILING}, {"reference": "C"}, "must be one of A, B"),
        ({"A": FAILING, "B": FAILING}, {"family": "chen"}, "no scale parameter"),
        (dict.fromkeys(range(101), FAILING), {}, "at most 100"),
    ],
)
def test_hard_inputs_get_a_clear_message(lots, options, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        compare(lots, **options)


def test_the_command_gives_pythons_answer_and_keeps_names_as_text(cli, tmp_path):
    text = (tmp_path / "seals.csv").read_text().replace(",B\n", ",<b>$\\x{$\n")
    (tmp_path / "lots.csv").write_text(text)
    command = "compare lots.csv --by supplier --family weibull --draws 2048"
    printed = json.loads(cli(f"{command} --json --report lots.html").stdout)
    assert printed | compare(lifecap.read_sample("lots.csv", by="supplier")).to_dict() == printed
    assert "&lt;b&gt;$\\x{$" in (tmp_path / "lots.html").read_text()


def test_json_names_the_family_of_the_file(cli):
    printed = json.loads(cli("compare seals.csv --by supplier --draws 2048 --json").stdout)
    assert printed["inputs"][0]["family"] == printed["family"] == "weibull"
