import os
import subprocess
import sys

import pytest

VISIT = """
from django.test import Client
plain = Client().get("/static/pages/frame.css", headers={"Host": "localhost"})
proxied = Client().get("/static/pages/frame.css", headers={"Host": "lab.example", "X-Forwarded-Proto": "https"})
print(plain.url, proxied.status_code, proxied["Strict-Transport-Security"])
"""


@pytest.fixture
def behind_https(tmp_path):
    variables = {
        "LABCOMPLIANCE_DATA": str(tmp_path),
        "LABCOMPLIANCE_PUBLIC_URL": "https://lab.example",
        "DJANGO_SETTINGS_MODULE": "labcompliance.settings",
    }
    return lambda *arguments: subprocess.run(
        [sys.executable, "-m", "labcompliance", *arguments], env=os.environ | variables, capture_output=True, text=True
    )


def test_the_deployment_check_is_clean_and_the_secret_is_private(behind_https, tmp_path):
    done = behind_https("check", "--deploy", "--fail-level", "WARNING")
    assert done.returncode == 0, done.stderr
    assert os.name == "nt" or (tmp_path / "keys" / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_plain_requests_go_to_the_public_address_and_the_proxys_are_served(behind_https):
    done = behind_https("shell", "--no-imports", "-c", VISIT)
    assert done.stdout.startswith("https://lab.example/static/pages/frame.css 200 max-age=31536000"), done.stderr
