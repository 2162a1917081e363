import os

import pytest

from twocut.errors import InputError
from twocut.formats.files import read_bytes, write_atomically


def test_files_that_cannot_be_used_give_one_line(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_bytes(tmp_path / "absent")
    with pytest.raises(InputError, match="it is a folder"):
        read_bytes(tmp_path)
    with pytest.raises(InputError, match="it is a folder"):
        write_atomically(tmp_path, "text")
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "absent/file", "text")


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch, fault):
    def fail(descriptor):
        raise fault

    write_atomically(tmp_path / "out", "earlier é")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError if isinstance(fault, OSError) else KeyboardInterrupt):
        write_atomically(tmp_path / "out", b"later")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == ["earlier é".encode()]


def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)
