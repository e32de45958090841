from pathlib import Path

import pytest

from gpucert.errors import GpucertError
from gpucert.store.atomic import write_all


def test_no_room_for_a_new_name_leaves_every_old_file(tmp_path, monkeypatch):
    def rename(scratch, target, really=Path.replace):
        if target.name == "z":
            raise OSError(28, "No space left on device")
        really(scratch, target)

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(Path, "replace", rename)
    with pytest.raises(GpucertError, match=r"cannot write .*z: No space left"):
        write_all([(tmp_path / name, "new") for name in "abz"])
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old"}
