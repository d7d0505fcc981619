import pytest

from scripts import study
from scripts.job import Job
from scripts.report.main import study_blocks


@pytest.mark.parametrize(("first", "tone"), [(800, "met"), (1, "neutral")])
def test_a_met_target_is_coloured_unless_the_data_contradict_the_family(tmp_path, first, tone):
    (tmp_path / "lives.csv").write_text(f"time,status,count\n{first},1,2\n1000,0,48\n")
    (folder := tmp_path / "studies/mine").mkdir(parents=True)
    outputs = [folder / name for name in ("result.csv", "result.json", "report.html")]
    samples = [{"file": tmp_path / "lives.csv", "family": "rayleigh"}]
    asked = {"question": "index", "samples": samples, "limit": 10, "target_yield": 0.99, "seed": 0}
    study.main(Job(asked, [], outputs))
    headline = study_blocks(Job({}, outputs, []), {"mine": asked})[2]
    assert headline.text.endswith("the target of 99% is met.")
    assert headline.tone == tone
