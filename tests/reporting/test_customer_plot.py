from itertools import pairwise

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import lifecap
from lifecap.reporting import plots
from lifecap.reporting.marks import marks_of
from lifecap.reporting.sheets import save_plot

PUMPS = lifecap.read_sample(lifecap.example_path("pumps.csv"))


@pytest.fixture(scope="module")
def b10():
    return lifecap.life_percentile(PUMPS, "weibull", 10, draws=2048)


@pytest.mark.parametrize(
    ("name", "opening"), [("p.png", b"\x89PNG"), ("p.SVG", b"<?xml"), ("p.pdf", b"%PDF")]
)
def test_the_suffix_picks_the_format(b10, tmp_path, name, opening):
    save_plot(b10, tmp_path / name, "h")
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_bytes().startswith(opening)


def test_another_suffix_is_refused(b10, tmp_path):
    with pytest.raises(lifecap.LifecapError, match=r"\.png, \.svg or \.pdf, unlike p\.jpg"):
        save_plot(b10, tmp_path / "p.jpg")


def drawn(result, unit=""):
    return result.plot(Figure().subplots(), unit=unit)


def legends(axes):
    found = [each for each in axes.get_children() if hasattr(each, "get_texts")]
    return "\n".join(text.get_text() for legend in found for text in legend.get_texts())


def shares_on_the_band(axes, time):
    """The least and the most that fail, read off Weibull paper."""
    corners = axes.collections[0].get_paths()[0].vertices
    heights = corners[np.isclose(corners[:, 0], time, rtol=1e-12), 1]
    return -np.expm1(-np.exp([heights.min(), heights.max()]))


def test_the_band_passes_through_the_percentiles_bound(b10):
    axes = drawn(b10, "hours")
    assert shares_on_the_band(axes, b10.lower_bound)[1] == pytest.approx(0.1, rel=0.01)
    diamonds = next(line for line in axes.lines if line.get_marker() == "D")
    assert list(diamonds.get_xdata()) == [b10.lower_bound, b10.estimate]
    assert diamonds.get_ydata() == pytest.approx([np.log(-np.log(0.9))] * 2)
    assert "shape β = 1.904, scale η = 3,118 hours" in legends(axes)
    assert f"B10 life: 956 hours, at least {int(b10.lower_bound)} hours" in legends(axes)


@pytest.mark.parametrize("family", ["weibull", None])
def test_the_band_at_the_limit_is_the_answers_own(family):
    result = lifecap.performance_index(PUMPS, family, limit=1000, draws=1000)
    expected = [1 - result.yield_upper_bound, 1 - result.yield_lower_bound]
    assert shares_on_the_band(drawn(result), 1000) == pytest.approx(expected)


def test_the_ticks_of_the_paper_stand_at_their_percentages(b10):
    axes = drawn(b10)
    percents = np.array([float(label.get_text()) for label in axes.get_yticklabels()])
    assert len(percents) > 4
    assert axes.get_yticks() == pytest.approx(np.log(-np.log1p(-percents / 100)))


def test_a_remaining_life_is_marked_after_its_age():
    aged = lifecap.life_percentile(PUMPS, "weibull", [1, 10], age=1000, target=100, draws=1000)
    assert [(mark.name, mark.time, mark.share) for mark in marks_of(aged, "")] == [
        ("Age", 1000, None),
        ("B1", 1000 + aged.percentiles[0].estimate, None),
        ("B10", 1000 + aged.estimate, None),
        ("Target", 1100, None),
    ]


@pytest.mark.filterwarnings("ignore::lifecap.LifecapWarning")
def test_a_plot_says_when_its_fit_is_rejected():
    sample = lifecap.CompleteSample(np.linspace(90, 110, 30))
    assert "Exponential fit, which the data reject" in legends(
        drawn(lifecap.fit(sample, "exponential"))
    )


def test_a_forecasts_plot_ends_at_its_numbers():
    result = lifecap.forecast(PUMPS, "weibull", 500, draws=1000)
    axes = drawn(result)
    assert axes.lines[0].get_xydata()[-1] == pytest.approx([500, result.estimate])
    corners = axes.collections[0].get_paths()[0].vertices
    assert set(corners[corners[:, 0] == 500, 1]) == {result.lower_bound, result.upper_bound}


def test_tick_labels_never_collide():
    rng, paper = np.random.default_rng(0), lifecap.fit(PUMPS, "weibull").life
    for _ in range(40):
        figure = Figure(figsize=rng.uniform([2, 1.5], [9, 5]))
        axes, renderer = figure.subplots(), FigureCanvasAgg(figure).get_renderer()
        low = 10 ** rng.uniform(-6, 9)
        plots.log_axis(axes, low, low * (1 + 10 ** rng.uniform(-3, 8)))
        axes.set_ylim(rng.uniform(-14, -2), rng.uniform(-1, 2))
        plots.label_paper(axes, paper, "")
        axes.tick_params(labelsize=rng.uniform(7, 14))
        for labels in (axes.get_xticklabels(), axes.get_yticklabels()):
            boxes = [label.get_window_extent(renderer) for label in labels]
            assert boxes
            assert not any(one.overlaps(other) for one, other in pairwise(boxes))
            assert len({label.get_text() for label in labels}) == len(labels)
