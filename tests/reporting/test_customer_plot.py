import pytest

import lifecap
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
