"""fit, index and life at the use condition of an accelerated test."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import lifecap
from lifecap import CompleteSample, GroupedSample, InspectionSample, RightCensoredSample
from lifecap.reporting.sheets import sheets_of
from oracles import example
from scripts import example_files

pytestmark = pytest.mark.filterwarnings("ignore::lifecap.LifecapWarning")

HEAT, VOLTS = "temperature:arrhenius:60", "volts:power:10"
UNFAILED = RightCensoredSample([100], [0], [30])


def insulation():
    return example("insulation", by="temperature")


def even(scale, shape=2, units=12):
    """Lives without noise."""
    return CompleteSample(stats.weibull_min.ppf((np.arange(units) + 0.5) / units, shape, 0, scale))


def life(groups, family="weibull", accelerate=VOLTS, by="volts", **options):
    sample = GroupedSample(groups, by)
    return lifecap.life_percentile(sample, family, accelerate=accelerate, draws=2048, **options)


def test_the_example_files_are_what_their_script_makes():
    for name, text in example_files.texts().items():
        assert lifecap.example_path(name).read_text() == text


def test_lives_that_follow_two_laws_exactly_give_back_their_slopes():
    def factor(celsius, volts):
        return np.exp(0.5 * 11605 * (1 / 333.15 - 1 / (celsius + 273.15))) * (volts / 10) ** 3

    cells = [(80, 20), (80, 30), (110, 20), (110, 30)]
    sample = GroupedSample({c: even(1000 / factor(*c)) for c in cells}, ["temperature", "volts"])
    fit = lifecap.fit(sample, "weibull", accelerate=[HEAT, VOLTS])
    assert fit.slopes == pytest.approx({"activation_energy": 0.5, "exponent": 3})
    assert fit.parameters == pytest.approx(lifecap.fit(even(1000), "weibull").parameters)
    assert fit.sf(fit.ppf(0.1)) == pytest.approx(0.9)
    for level in fit.acceleration.levels:
        assert level.acceleration_factor == pytest.approx(factor(*level.stresses.values()))
        assert level.interval[0] < level.acceleration_factor < level.interval[1]
    assert fit.aicc == pytest.approx(2 * 4 * 48 / 43 - 2 * fit.loglik)
    assert [row["parameter"] for row in fit.records()][2:] == list(fit.slopes)


@pytest.mark.parametrize("family", ["weibull", None])
def test_a_fixed_zero_slope_equals_the_pooled_answer(family):
    zero = {"accelerate": HEAT, "fixed": {"activation_energy": 0}}
    pooled = lifecap.life_percentile(example("insulation"), family, draws=2048)
    found = lifecap.life_percentile(insulation(), family, draws=2048, **zero)
    assert (found.estimate, found.lower_bound) == pytest.approx(
        (pooled.estimate, pooled.lower_bound)
    )
    assert found.acceleration.law_test.p_value < 1e-4


def test_a_ranking_with_a_fixed_zero_slope_has_the_pooled_fits():
    found = lifecap.fit(insulation(), accelerate=HEAT, fixed={"activation_energy": 0})
    for fit in found.fits[:3]:
        pooled = lifecap.fit(example("insulation"), fit.family)
        assert (fit.aicc, fit.parameters) == (
            pytest.approx(pooled.aicc),
            pytest.approx(pooled.parameters),
        )


def test_fixing_a_slope_at_its_estimate_keeps_the_fit_and_narrows_the_intervals():
    free = lifecap.fit(insulation(), "lognormal", accelerate=HEAT)
    held = lifecap.fit(insulation(), "lognormal", accelerate=HEAT, fixed=free.slopes)
    assert (held.loglik, held.ppf(0.1)) == pytest.approx((free.loglik, free.ppf(0.1)))
    assert np.ptp(held.intervals["mu"]) < np.ptp(free.intervals["mu"]) / 3
    assert "as exact" in " ".join(held.warnings)


@pytest.mark.parametrize("family", ["lognormal", None])
def test_the_bound_on_b10_is_where_the_yield_is_bounded_by_90_percent(family):
    options = {"accelerate": HEAT, "draws": 4096}
    found = lifecap.life_percentile(insulation(), family, **options)
    index = lifecap.performance_index(insulation(), family, found.lower_bound, **options)
    assert index.yield_lower_bound == pytest.approx(0.9, abs=1e-3)
    assert index.model_free_yield_lower_bound is None


def test_a_level_without_failures_counts():
    failing = {20: even(100), 40: even(50)}
    assert life(failing | {12: UNFAILED}).lower_bound > 1.2 * life(failing).lower_bound


def test_entry_at_zero_equals_no_entry_and_late_entry_shortens_the_life():
    def with_entry(share):
        times = {volts: even(2000 / volts).times for volts in (20, 40)}
        return life({v: CompleteSample(t, entry=share * t) for v, t in times.items()})

    assert with_entry(0).lower_bound == life({20: even(100), 40: even(50)}).lower_bound
    assert with_entry(0.4).estimate < 0.9 * with_entry(0).estimate


@pytest.mark.parametrize(
    ("middle", "against"),
    [(even(150), "the power law"), (even(67, shape=12), "one shape for all levels")],
)
def test_a_rejected_model_opens_the_headline(middle, against):
    found = life({20: even(100), 30: middle, 40: even(50)}, target=1)
    assert found.verdict == "met"
    assert found.headline().startswith(f"The data speak against {against} (p")
    assert against in found.warnings[0]
    assert not life({20: even(100), 30: even(67), 40: even(50)}).warnings


@pytest.mark.parametrize(
    ("groups", "options", "warning"),
    [
        ({100: even(100), 120: even(50)}, {}, "lies far from the levels"),
        ({20: even(50), 40: even(100)}, {}, "Life rises with volts"),
        ({20: even(100, units=4), 40: even(50, units=4)}, {}, "Only 8 failed"),
        ({353: even(100), 393: even(50)}, {"accelerate": "volts:arrhenius:333"}, "kelvin"),
        (
            {(20, 70): even(100), (30, 90): even(30), (40, 110): even(10)},
            {"accelerate": [VOLTS, HEAT], "by": ["volts", "temperature"]},
            "nearly move together",
        ),
    ],
)
def test_warnings(groups, options, warning):
    assert warning in " ".join(life(groups, **options).warnings)


TWO = {20: even(100), 40: even(50)}
BOTH = {"accelerate": [VOLTS, HEAT], "by": ["volts", "temperature"]}


@pytest.mark.parametrize(
    ("groups", "options", "message"),
    [
        ({20: even(100)}, {}, r"tested at one level of volts \(20\).* --fix exponent="),
        ({20: UNFAILED, 30: even(9), 40: UNFAILED}, {}, r"failure occurred at one level of volts"),
        ({20: UNFAILED, 40: UNFAILED}, {}, "No unit failed"),
        ({(20, 80): even(9), (40, 99): even(3)}, BOTH, "volts and temperature move together"),
        ({-300: even(9), 80: even(3)}, {"accelerate": "volts:arrhenius:20"}, "absolute zero"),
        ({0: even(9), 80: even(3)}, {}, "volts holds 0, but the power law"),
        ({"low": even(9), "high": even(3)}, {}, "'low', which is not a number"),
        ({20: CompleteSample([5, 5]), 40: CompleteSample([2])}, {}, "show no spread"),
        ({20: even(9), 40: InspectionSample([1], [9], [0])}, {}, "when it was first inspected"),
        (TWO, {"family": "burr12"}, "no scale parameter"),
        (TWO, {"family": None, "method": "model-free"}, "cannot estimate a slope"),
        (TWO, {"fixed": {"activation_energy": 1}}, "must be one of exponent"),
        (TWO, {"fixed": {"exponent": 1e4}}, "Check the use condition"),
    ],
)
def test_hard_inputs_get_a_clear_message(groups, options, message):
    with pytest.raises(lifecap.LifecapError, match=message):
        life(groups, **options)


def test_with_a_slope_supplied_one_level_without_failures_gives_the_textbook_bound():
    found = life({20: UNFAILED}, "exponential", fixed={"exponent": 3})
    assert found.lower_bound == pytest.approx(8 * 3000 * np.log(0.9) / np.log(0.05))


def test_the_plot_shows_the_answer_at_the_use_condition():
    found = life(TWO)
    assert "use condition" in found.plot(Figure().subplots()).get_title()
    sheets_of(found, "")[1].panels[0](axes := Figure().subplots())
    places, lives = axes.lines[0].get_data()
    assert np.interp(-np.log(10), places, lives) == pytest.approx(found.estimate)
    assert "20" in [label.get_text() for label in axes.get_xticklabels()]


def test_the_command_gives_pythons_answer_and_a_report(cli, tmp_path):
    command = f"life insulation.csv --accelerate {HEAT} --family weibull --draws 2048"
    printed = json.loads(cli(f"{command} --json --report life.html").stdout)
    found = lifecap.life_percentile(insulation(), "weibull", accelerate=HEAT, draws=2048)
    assert printed | found.to_dict() == printed
    assert printed["inputs"][0]["fits"][0]["slopes"] == found.acceleration.slopes
    assert "speak against a common shape" in (tmp_path / "life.html").read_text()


def test_stresses_with_failure_modes_are_refused_by_name(cli, tmp_path):
    (tmp_path / "both.csv").write_text("time,volts,cause\n5,20,a\n7,20,b\n2,40,a\n3,40,b\n")
    refused = cli(f"life both.csv --accelerate {VOLTS} --mode-column cause", status=2)
    assert "cannot be combined" in refused.output
