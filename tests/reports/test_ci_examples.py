"""Runs the shell commands of each example in a real repository. The forges' own steps are not run."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from samples.builder import Model

EXAMPLES = Path(__file__).parents[2] / "deploy" / "ci"


def github_script():
    steps = yaml.safe_load((EXAMPLES / "github-actions.yml").read_text())["jobs"]["check"]["steps"]
    return [step["run"] for step in steps if step.get("name", "").startswith("Check")]


def gitlab_script():
    return yaml.safe_load((EXAMPLES / "gitlab-ci.yml").read_text())["loadpath"]["script"]


@pytest.mark.parametrize(("script", "imposed", "status"), [(github_script, 9000, 1), (gitlab_script, 7000, 0)])
def test_a_known_failure_stops_the_job_only_when_it_gets_worse(script, imposed, status, tmp_path):
    def settings(load):
        (tmp_path / "loadpath.toml").write_text(f'[[loads.point]]\non = "C1"\nimposed_kN = {load}\n')

    model = Model()
    model.column("C1", (0, 0), 0, 3000, size=(400, 400))
    model.write(tmp_path / "model.ifc")
    settings(8000)
    commit = "git init -q && git add . && git -c user.name=CI -c user.email=ci@example.invalid commit -qm Base"
    subprocess.run(commit, shell=True, cwd=tmp_path, check=True)
    settings(imposed)
    variables = {
        "MODEL": "model.ifc",
        "CONFIG": "loadpath.toml",
        "BASE": "HEAD",
        "CI_MERGE_REQUEST_DIFF_BASE_SHA": "HEAD",
    }
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    job = subprocess.run(["sh", "-ec", "\n".join(script())], cwd=tmp_path, env=os.environ | variables | {"PATH": path})
    assert job.returncode == status
    assert "Since the baseline" in (tmp_path / "loadpath-out" / "summary.md").read_text("utf-8")
