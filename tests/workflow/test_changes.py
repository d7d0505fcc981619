"""Really edits, reseeds and reruns one paper, and reads the diff."""

import pytest

from checkout import ONE_PAPER, Checkout, load_config, read_rows

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("changes")]


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("checkout"), ONE_PAPER)
    checkout.snakemake("accept")
    return checkout


def test_the_diff_catches_one_degree_of_freedom_too_few(accepted):
    assert "No real change" in accepted.snakemake("diff")
    name, right = (
        "src/lifecap/methods/papers/progressive.py",
        "chi2_quantile(1 - alpha, 2 * failures)",
    )
    with accepted.edited(name, right, right.replace(")", " - 1)")):
        printed = accepted.snakemake("diff", status=1)
    for expected in ("verdict flipped", "tables/gied_coverage.csv", f"{name} edited"):
        assert expected in printed
    assert "ml_bound" in (accepted.results / "diff.html").read_text()


def test_another_seed_is_only_simulation_noise(accepted):
    printed = accepted.snakemake("diff", config={"seed": 5})
    assert "within simulation noise" in printed
    assert "seed: 20240816 → 5" in printed


def test_a_figure_of_another_quantity_is_caught_behind_a_new_seed(accepted):
    with accepted.edited("scripts/gied/figures.py", 'own["power"]', '1 - own["power"]'):
        printed = accepted.snakemake("diff", status=1, config={"seed": 5})
    changed = [line for line in printed.splitlines() if line.startswith("  changed:")]
    assert changed
    assert all("plotted.csv [figure=gied_power" in line for line in changed)


def test_a_new_design_and_other_chunks_leave_the_other_cells_alone(accepted):
    schemes = [[2, "1*5"], *load_config("small")["gied"]["schemes"]]
    accepted.snakemake("papers", config={"gied": {"schemes": schemes, "risk": {"chunk": 1000}}})
    for name in ("coverage", "risk", "power"):
        old = read_rows(accepted.root / f"results/small-reference/tables/gied_{name}.csv")
        new = read_rows(accepted.results / f"tables/gied_{name}.csv")
        assert len(new) > len(old)
        assert [row for row in new if row["scheme"] != "2"] == old
