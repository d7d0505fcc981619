"""One test, written on three scales of temperature, gives one answer."""

import io

import pytest

import lifecap

HOURS = {100: [4555, 3142, 1313, 1927], 125: [563, 1439, 1112, 695], 150: [247, 504, 265, 330]}
ON = {"C": lambda c: c, "K": lambda c: c + 273.15, "F": lambda c: 1.8 * c + 32}


def fitted(heading, scale, use, cell="{:g}"):
    rows = [f"{t},{cell.format(ON[scale](c))}" for c, times in HOURS.items() for t in times]
    sample = lifecap.read_sample(io.StringIO("\n".join([f"hours,{heading}", *rows])), by="2")
    return lifecap.fit(sample, "weibull", accelerate=f"2:arrhenius:{use}")


@pytest.fixture(scope="module")
def in_celsius():
    return fitted("temperature", "C", 45)


@pytest.mark.parametrize(
    "form",
    [
        ("Temp (F)", "F", 113),
        ("temp_k", "K", 318.15),
        ("temperature", "K", "318.15K"),
        ("temperature", "F", "113 °F"),
        ("Kelvin", "K", "45C"),
        ("Temp (°C)", "C", "113F"),
        ("oven\nh,°F", "F", 113),
        ("oven", "K", 318.15, "{:g} K"),
    ],
)
def test_the_heading_or_the_suffix_names_the_scale(form, in_celsius):
    found = fitted(*form)
    assert found.parameters == pytest.approx(in_celsius.parameters)
    assert "kelvin" not in " ".join(found.warnings)


def test_celsius_that_looks_like_kelvin_is_doubted_unless_it_is_said_to_be_celsius():
    assert "kelvin" in " ".join(fitted("temperature", "K", 45).warnings)
    assert "kelvin" not in " ".join(fitted("temperature", "K", "318C").warnings)
