"""Running a `portal` command in a process of its own."""

import re
import subprocess
import sys

from tests.support.servers import environment_of

# Linux carries a process's peak over to its children's `ru_maxrss`, so the command tells its own.
_SCRIPT = (
    "import atexit, sys; from portal.cli import main;"
    "atexit.register(lambda: print(open('/proc/self/status').read(), file=sys.stderr)); main()"
)


def peak_megabytes(app, *arguments, stdout=subprocess.DEVNULL):
    return peak_of(run(app, *arguments, stdout=stdout, check=True))


def run(app, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", _SCRIPT, *map(str, arguments)],
        env=environment_of(app.config["SETTINGS"]),
        stderr=subprocess.PIPE,
        **options,
    )


def peak_of(done):
    return int(re.search(rb"VmHWM:\s*(\d+) kB", done.stderr)[1]) / 1024
