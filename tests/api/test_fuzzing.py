"""schemathesis against a live server. FUZZ_EXAMPLES=100 FUZZ_PHASES=coverage,fuzzing makes a long run."""

import os
import subprocess
import sys

import pytest

from conformity.samples.tasks import start_evaluation

# Left out: that well-formed input is accepted, since a laboratory's rules refuse much of it.
CHECKS = [
    *("not_a_server_error", "status_code_conformance", "content_type_conformance", "response_schema_conformance"),
    *("negative_data_rejection", "ignored_auth"),
]


@pytest.mark.slow
def test_generated_calls_meet_no_server_error_and_answers_match_the_document(
    live_server, settings, api, tested_sample, analyst, tmp_path
):
    settings.API_CALLS_A_MINUTE = 10**6
    analyst.roles += ["quality-manager", "reviewer"]
    analyst.save()
    start_evaluation([tested_sample], by=analyst)
    (tmp_path / "schemathesis.toml").write_text(
        f"""
        [dictionaries]
        samples.values = ["{tested_sample.number}"]
        orders.values = ["{tested_sample.order.number}"]
        clients.values = ["EXAMPLE"]
        parameters.values = ["lead", "cadmium"]
        ids.values = [1, 2]

        [parameters]
        "path.id" = {{ dictionary = "ids", probability = 0.8 }}
        "body.order" = {{ dictionary = "orders", probability = 0.8 }}
        "body.client" = {{ dictionary = "clients", probability = 0.8 }}
        "body.samples[*]" = {{ dictionary = "samples", probability = 0.8 }}
        "body.results[*].sample" = {{ dictionary = "samples", probability = 0.8 }}
        "body.results[*].parameter" = {{ dictionary = "parameters", probability = 0.8 }}
        """
    )
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}/api/v1/schema/"),
        *("--header", f"Authorization: Bearer {api.secret}", "--checks", ",".join(CHECKS)),
        *("--seed", "17025", "--max-examples", os.environ.get("FUZZ_EXAMPLES", "10")),
        *("--phases", os.environ.get("FUZZ_PHASES", "fuzzing"), "--suppress-health-check", "all", "--no-shrink"),
    ]
    run = subprocess.run(command, cwd=tmp_path, env=os.environ | {"no_proxy": "*"}, capture_output=True, text=True)
    print(run.stdout, run.stderr)
    assert run.returncode == 0
