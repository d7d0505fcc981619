import pytest

from lifecap.tracking.fingerprint import Fingerprints
from oracles import ROOT

FILES = {
    "job.py": "def main():\n    from kit.first import f\n",
    "kit/__init__.py": "",
    "kit/first.py": "from kit import second\ndef f(): return 1\n",
    "kit/second.py": "X = 1\n",
    "kit/unused.py": "Y = 1\n",
}


@pytest.mark.parametrize(
    ("name", "content", "changes"),
    [
        ("kit/second.py", "X = 2\n", True),
        ("kit/__init__.py", "Z = 1\n", True),
        ("kit/second.py", '"""Words."""\n\nX = (1)  # More words.\n', False),
        ("kit/unused.py", "Y = 2\n", False),
    ],
)
def test_only_code_that_a_script_can_reach_counts(tmp_path, name, content, changes):
    (tmp_path / "kit").mkdir()
    prints = set()
    for files in (FILES, {name: content}):
        for path, text in files.items():
            (tmp_path / path).write_text(text)
        prints.add(Fingerprints({"kit": tmp_path}).of_script(tmp_path / "job.py"))
    assert (len(prints) == 2) == changes


@pytest.mark.parametrize(
    "registry",
    ["families/registry", "questions/declaration", "targets/registry", "methods/registry"],
)
def test_a_registry_depends_on_all_that_it_scans(registry):
    path = ROOT / f"src/lifecap/{registry}.py"
    reached = set(Fingerprints({"lifecap": ROOT / "src"}).reachable(path))
    assert reached >= set(path.parent.glob("*.py"))
    assert ROOT / "src/lifecap/inquiry.py" not in reached


def test_a_fingerprint_is_the_same_on_every_python(tmp_path):
    """The digest is that of Python 3.11's ast.dump, which later versions print otherwise."""
    (tmp_path / "a.py").write_text(
        "class A:\n    def f(x, *, y=None): return f'{x:.{y}f}', [], g()\n"
    )
    assert Fingerprints({}).of_file(tmp_path / "a.py") == "62308d8adbb6696b"
