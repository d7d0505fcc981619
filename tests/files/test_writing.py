import errno

import pytest

from lifecap.files.atomic import write_atomically
from lifecap.files.tables import to_csv


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "table.csv"
    write_atomically(path, "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_atomically(path, "new")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("table.csv", "old")]


@pytest.mark.parametrize("label", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1"])
def test_a_label_cannot_become_a_formula(label):
    assert to_csv([{label: label}]).splitlines() == [f"'{label}"] * 2


def test_numbers_keep_every_digit_and_their_sign():
    assert to_csv([{"a": 0.1 + 0.2, "b": "-1", "c": None}]) == "a,b,c\n0.30000000000000004,-1,\n"
