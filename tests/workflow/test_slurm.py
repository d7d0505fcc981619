import tempfile
from pathlib import Path

import pytest

from checkout import Checkout


@pytest.mark.slurm
def test_a_real_slurm_gives_the_same_bytes_as_a_local_run(tmp_path):
    checkout = Checkout(tmp_path)
    checkout.snakemake(config={"results_dir": "results/local"})
    # This node has no accounting database, so the plugin must ask squeue.
    options = "--profile workflow/profiles/slurm --slurm-status-command squeue "
    options += "--slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2"
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory() as state:
        node = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
        node += [Path(__file__).with_name("slurm_node.sh"), state]
        checkout.snakemake(*options.split(), under=node, cores=None)
        completed = Path(state, "jobs.txt").read_text().count("JobState=COMPLETED")
    assert completed == len(list(checkout.results.glob("logs/**/*.log"))) > 20
    assert checkout.outputs() == checkout.outputs("results/local")
