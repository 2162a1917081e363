"""The measure of memory behind the server's cap."""

import subprocess
import sys

from twocut_app.state.capacity import used_megabytes


def test_the_memory_of_a_process_behind_a_launcher_counts():
    work = "held = b'x' * 2**27; print(flush=True); input()"
    launcher = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {work!r}])"
    before, pipe = used_megabytes(), subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", launcher], stdin=pipe, stdout=pipe) as child:
        child.stdout.readline()
        used = used_megabytes()
        child.communicate(b"\n")
    assert used - before > 100
