"""The two commands that serve, as real processes on folders of their own."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import urlopen

import pytest

from tests.fixtures.processes import ROOT, free_port

pytestmark = pytest.mark.slow


def call(folder, *arguments):
    inherited = {
        name: value for name, value in os.environ.items() if name not in {"DATABASE_URL", "DJANGO_SETTINGS_MODULE"}
    }
    return {
        "args": [sys.executable, "-m", "labcompliance", *map(str, arguments)],
        "env": inherited | {"LABCOMPLIANCE_DATA": str(folder)},
        "cwd": ROOT,
        "text": True,
    }


def run(folder, *arguments):
    return subprocess.run(**call(folder, *arguments), capture_output=True, timeout=300)


@contextmanager
def serving(folder, command):
    """The server's address, and what it printed while starting."""
    port = free_port()
    with subprocess.Popen(**call(folder, command, "--port", port), stdout=subprocess.PIPE) as process:
        try:
            printed = ""
            for line in process.stdout:
                printed += line
                if "Ctrl+C" in line:
                    break
            yield f"http://127.0.0.1:{port}", printed
        finally:
            process.kill()


def test_the_demo_is_filled_once_and_never_served_as_a_real_laboratory(tmp_path):
    assert "Making a year" in run(tmp_path, "demo", "--no-serve").stdout
    with serving(tmp_path, "demo") as (address, printed):
        assert "Making a year" not in printed
        assert address in printed and "manager, reviewer, analyst, auditor" in printed
        assert urlopen(f"{address}/healthz").status == 200
        assert "Demo Testing Laboratory" in urlopen(f"{address}/procedure/").read().decode()
        assert urlopen(f"{address}/static/admin/css/base.css").status == 200
    refused = run(tmp_path, "serve", "--port", free_port())
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "holds the demo" in refused.stderr


def test_a_first_serve_prints_a_set_up_link_and_the_demo_keeps_off_real_records(tmp_path):
    with serving(tmp_path, "serve") as (address, printed):
        link = re.search(rf"{address}/\S+", printed)[0]
        assert 'name="username"' in urlopen(link).read().decode()
    run(tmp_path, "shell", "-c", "Laboratory.objects.create(pk=1, name='Real')")
    refused = run(tmp_path, "demo", "--no-serve")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "holds real records" in refused.stderr


def test_a_port_in_use_is_refused_with_the_remedy(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = run(tmp_path, "serve", "--port", taken.getsockname()[1])
    assert refused.returncode == 2
    assert "--port" in refused.stderr and "Traceback" not in refused.stderr
