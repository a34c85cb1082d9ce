"""The README and the manual's pages on users' own problems work as printed."""

import os
import re
import subprocess
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"


@pytest.fixture
def shell(tmp_path):
    """Runs a script in an empty folder, with an installed cutdg on the PATH."""
    prefix, project = tmp_path / "prefix", tmp_path / "project"
    project.mkdir()
    subprocess.run(
        ["cmake", "--install", os.environ["CUTDG_BUILD"], "--prefix", prefix],
        check=True, stdout=subprocess.DEVNULL,
    )

    def run(script, succeeds=True):
        done = subprocess.run(
            ["sh", "-ec", script], cwd=project, capture_output=True, text=True, check=False,
            env={**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}"},
        )
        assert (done.returncode == 0) == succeeds, script + done.stdout + done.stderr
        return done.stdout

    run.folder = project
    return run


def follow(page, shell):
    """Runs each sh block, and appends each other block to the file named just before it."""
    text = (DOCS / page).read_text(encoding="utf-8")
    output = ""
    for name, language, block in re.findall(r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", text, re.S):
        if language == "sh":
            output += shell(block)
        elif name:
            with open(shell.folder / name, "a", encoding="utf-8") as file:
                file.write("\n" + block)
    return output


def test_the_guide_ends_in_a_gate_that_passes_and_can_fail(shell):
    output = follow("own-problem.md", shell)
    assert "0 tests failed out of 1" in output
    assert "<svg" in (shell.folder / "out" / "index.html").read_text(encoding="utf-8")

    shell("sed -i 's/^degree = 2/&\\ngamma-m = 0/' wave.ini")
    failure = shell("ctest --test-dir build --output-on-failure", succeeds=False)
    assert "cutdg/case/wave (Failed)" in failure


def test_a_typed_system_gives_the_printed_table(shell):
    output = follow("typed-systems.md", shell)
    page = (DOCS / "typed-systems.md").read_text(encoding="utf-8")
    errors, table = re.findall(r"```text\n(.*?)```", page, re.S)
    assert errors in output and table in output and "PASSED" in output
    assert (shell.folder / "out/tables/wave-levels.tex").is_file()

    faults = re.findall(r"^\| .* \| `([\w-]+) = ([^`]*)` \|$", page, re.M)
    assert len(faults) == 8
    for key, value in [("end", "0.1"), *faults]:
        data = " ".join(f"--{k}='{v}'" for k, v in {"initial-rho": "2", key: value}.items())
        assert shell(f"cutdg run gas.ini {data} >&2 || echo $?") == "2\n" * (key != "end"), key


def test_the_commands_on_exact_solutions_run(shell):
    assert "depth error" in follow("exact-solutions.md", shell)
    assert "PASSED" in follow("manufacture.md", shell)


@pytest.mark.parametrize("page", ["regression.md", "results.md"])
def test_the_commands_on_stored_results_run(shell, page):
    assert "PASSED" in follow(page, shell)


def test_the_first_case_with_checks_passes(cutdg_json):
    case = re.search(r"```ini\n(.*?)```", (DOCS / "gates.md").read_text(encoding="utf-8"), re.S)[1]
    assert cutdg_json("verify", "/dev/stdin", input=case)["summary"]["pass"] == 2


@pytest.mark.parametrize("page, shown", [
    ("laws.md", "against a finer run"),
    ("systems.md", "pressure, fitted"),
    ("interfaces.md", "1,-0.1,0.8535"),
])
def test_the_pages_on_laws_run(shell, page, shown):
    assert shown in follow(page, shell)
