"""Kills real runs and fills a real disk. What is left must be whole, and the run must go on."""

import os
import shutil
import signal
import subprocess
import time

import pytest

from checkout import ONE_PAPER, WITH_BYTECODE, Checkout

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("interruptions")]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    checkout = Checkout(tmp_path_factory.mktemp("checkout"), ONE_PAPER)
    checkout.snakemake()
    return checkout.outputs()


def test_a_killed_run_leaves_whole_files_and_keeps_finished_jobs(tmp_path, undisturbed):
    checkout, first_chunks = Checkout(tmp_path, ONE_PAPER), {}
    for moment in ("work/gied/*/*/*.json", "figures/*.svg", "report/report.html"):
        with (tmp_path / "run.log").open("w") as log:
            run = subprocess.Popen(
                checkout.command(),
                cwd=tmp_path,
                stdout=log,
                stderr=log,
                env=os.environ | WITH_BYTECODE,
                start_new_session=True,
            )
            while run.poll() is None and not list(checkout.results.glob(moment)):
                time.sleep(0.005)
            os.killpg(run.pid, signal.SIGKILL)
        assert run.wait() == -signal.SIGKILL
        assert checkout.outputs().items() < undisturbed.items()
        checkout.snakemake("--unlock", cores=None)
        if moment.startswith("figures"):
            first_chunks = {
                p: p.stat().st_mtime for p in checkout.results.glob("work/gied/power/*/*")
            }
    checkout.snakemake()
    assert checkout.outputs() == undisturbed
    assert first_chunks
    assert first_chunks == {path: path.stat().st_mtime for path in first_chunks}


def test_a_full_disk_leaves_no_partial_result(tmp_path, undisturbed):
    checkout = Checkout(tmp_path, ONE_PAPER)
    (tmp_path / "results").mkdir()
    private = ["unshare", "--mount", "--map-root-user"]
    mount = "mount -t tmpfs -o size=300k none results"
    if not shutil.which("unshare") or subprocess.call([*private, *mount.split()], cwd=tmp_path):
        pytest.skip("needs to mount a small disk in a namespace of its own")
    script = f'{mount} && "$@"; status=$?; cp -a results/. left; exit $status'
    printed = checkout.snakemake(under=[*private, "sh", "-c", script, "sh"], status=1)
    assert "No space left on device" in printed
    (tmp_path / "results").rmdir()
    (tmp_path / "left").rename(tmp_path / "results")
    assert checkout.outputs()
    assert checkout.outputs().items() < undisturbed.items()
    checkout.snakemake()
    assert checkout.outputs() == undisturbed
