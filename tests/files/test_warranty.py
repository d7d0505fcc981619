"""Charts of shipments and returns, against units counted by hand. A bar is a line break."""

import io

import pytest

import lifecap
from lifecap.files.reader import read_input
from units import INF, lives, units_of

WITHIN = {(0, 1): 7, (1, 2): 11, (2, 3): 6, (3, INF): 807, (2, INF): 752, (1, INF): 907}
CHARTS = [
    "Month,Sold,Feb,Mar,Apr|Jan,820,2,5,6|Feb,760,,2,6|Mar,910,,,3",
    "Monat;Stück;2024-02-01;2024-03-01;2024-04-01|202401;820;2;5;6|202402;760;-;2;6|202403;910;-;-;3",
    "Returns of model 7||Year,Sold,2022,2023,2024|2021,820,2,5,6|2022,760,0,2,6|2023,910,0,0,3",
    "Lot,Shipped,1,2,3|A,820,2,5,6|B,760,2,6,|C,910,3,,",
    "Sold,p,q,r|910,,,3|760,,2,6|820,2,5,6",
    "Month,Sold,Jan,Feb,Mar,Apr|Jan,820,,2,5,6|Feb,760,,,2,6|Mar,910,,,,3|Apr,500,,,,",
    "Month,Sold,Feb,Mar,Apr,All|Jan,820,2,5,6,13|Feb,760,,2,6,8|Mar,910,,,3,3|All,2490,2,7,15,24",
]


def read(text, **options):
    return read_input(io.StringIO(text.replace("|", "\n")), **options)


@pytest.mark.parametrize("chart", CHARTS)
def test_a_triangle_is_refused_until_it_is_named_a_chart(chart):
    with pytest.raises(lifecap.DataError, match="--layout warranty"):
        read(chart)
    sample, file = read(chart, layout="warranty")
    assert units_of(sample) == WITHIN
    assert "within its period" in " ".join(file.notes)


def test_exact_returns_fail_at_the_end_of_their_period():
    sample, file = read(CHARTS[0], layout="warranty", returns="exact")
    failed, running = [1] * 7 + [2] * 11 + [3] * 6, [3] * 807 + [2] * 752 + [1] * 907
    assert units_of(sample) == lives(failed, running)
    assert "end of its period" in " ".join(file.notes)
    assert (file.unused, file.warnings) == (("'Month'",), ())


def test_a_month_without_a_shipment_shows_in_the_empty_cells():
    sample = read("Month,Sold,Feb,Mar,Apr|Jan,20,0,1,0|Mar,30,,,2", layout="warranty")[0]
    assert units_of(sample) == {(1, 2): 1, (0, 1): 2, (3, INF): 19, (1, INF): 28}


def test_empty_cells_within_the_triangle_are_no_returns_and_are_pointed_out():
    sample, file = read("M,Sold,b,c,d|a,20,1,,1|b,30,,,2|c,40,,,1", layout="warranty")
    running = {(3, INF): 18, (2, INF): 28, (1, INF): 39}
    assert units_of(sample) == {(0, 1): 2, (1, 2): 2, (2, 3): 1, **running}
    assert "lines 2-3" in file.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("M,Sold,b,c|a,90,1,1|b,3,,4", {}, "line 3: 'Sold' is less than"),
        ("M,Sold,b,c,d|a,90,1,1,1|b,,,4,1|c,50,,,1", {}, "line 3: .*units shipped"),
        ("M,Sold,b,c,d|a,90,1,1,1|b,70,,4,x|c,50,,,1", {}, "line 3: 'd' holds 'x'"),
        ("M,Sold,b,c,d|a,90,1,1,1|b,70,,4,-1|c,50,,,1", {}, "line 3: "),
        ("M,Sold,b,c,d|a,90,1,1,1|b,70,,4,1|c,,,,1", {}, "line 4: .*units shipped"),
        ("time|5|7", {}, "a row for each shipment"),
        ("time|5|7", {"layout": None, "returns": "exact"}, "needs --layout warranty"),
    ],
)
def test_a_faulty_chart_is_refused_with_its_cause(text, options, message):
    with pytest.raises(lifecap.DataError, match=message):
        read(text, **{"layout": "warranty"} | options)
