import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

# A shell starts a background job with Ctrl-C ignored, and Python then installs no handler.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def command(tmp_path):
    """Runs the `nqc` command that the wheel has installed."""

    def run(*arguments, text=None):
        program = Path(sys.executable).with_name("nqc")
        return subprocess.run(
            [program, *map(str, arguments)],
            input=text,
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    return run


@pytest.fixture
def printed(command):
    return lambda *arguments, text=None: json.loads(command(*arguments, "--json", text=text).stdout)
