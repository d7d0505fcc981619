"""Writes environment.yml from the lock: python -m scripts.environment"""

from pathlib import Path

from lifecap.tracking.packages import LOCK, locked_versions

_HEAD = """\
# Written from requirements.lock by `python -m scripts.environment`.
name: lifecap
channels:
  - conda-forge
dependencies:
  - python={python}
  - pip
  - pip:
"""


def conda_environment(lock: str, python: str = "3.11") -> str:
    pins = (f"      - {name}=={version}\n" for name, version in locked_versions(lock).items())
    return _HEAD.format(python=python) + "".join(pins)


if __name__ == "__main__":
    root = Path(__file__).parents[1]
    (root / "environment.yml").write_text(conda_environment((root / LOCK).read_text()))
