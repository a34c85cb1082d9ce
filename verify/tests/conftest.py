"""Fixtures that run the program named by $CUTDG, as a user would."""

import json
import os
import subprocess

import pytest


@pytest.fixture(scope="session")
def cutdg():
    """Runs cutdg and asserts its exit status (None: any). `env` adds to the environment."""

    def run(*args, status=0, cwd=None, env=None, **more):
        done = subprocess.run(
            [os.path.abspath(os.environ["CUTDG"]), *map(str, args)],
            cwd=cwd,
            env={**os.environ, **{key: str(value) for key, value in (env or {}).items()}},
            encoding="utf-8",
            errors="replace",
            check=False,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 600, **more},
        )
        # A sanitizer's report also exits with 1, which must not pass for a failed check.
        assert "Sanitizer" not in (done.stderr or ""), done.stderr
        if status is not None:
            assert done.returncode == status, f"{done.args}\n{done.stdout}\n{done.stderr}"
        return done

    return run


@pytest.fixture(scope="session")
def cutdg_json(cutdg):
    """Runs cutdg with --json, and returns the one object that it prints."""

    def run(*args, **keywords):
        result = json.loads(cutdg(*args, "--json", **keywords).stdout)
        assert isinstance(result, dict)
        return result

    return run
