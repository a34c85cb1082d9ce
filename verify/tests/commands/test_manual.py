"""The man page and the bash completion agree with the program's own help."""

import os
import re
import subprocess
from pathlib import Path

import pytest

PROGRAM = os.path.abspath(os.environ["CUTDG"])
COMPLETION = Path(__file__).parents[2] / "commands/manual/completion.bash"


@pytest.fixture(scope="module")
def flags(cutdg):
    """The flags of each command."""
    listing = cutdg("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    commands = re.findall(r"^  (\w+)", listing, re.M)
    assert {"run", "sweep"} <= set(commands)
    options = {name: cutdg(name, "--help").stdout.split("\nOptions:")[1] for name in commands}
    return {name: re.findall(r"^  (?:-., )?(--[\w-]+)", options[name], re.M) for name in commands}


def complete(*words):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _cutdg "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}" """
    done = subprocess.run(["bash", "-c", script, COMPLETION, PROGRAM, *words],
                          capture_output=True, text=True, check=True)
    assert not done.stderr
    return done.stdout.split()


def test_the_man_page_has_every_command_and_flag(flags):
    page = Path(os.environ["CUTDG_BUILD"]) / "generated" / "cutdg.1.gz"
    done = subprocess.run(["man", "--warnings", "-l", page], capture_output=True, text=True,
                          env={**os.environ, "MANWIDTH": "100", "LC_ALL": "C.UTF-8"}, check=True)
    assert not done.stderr
    for command, own in flags.items():
        assert f"\n   cutdg {command}" in done.stdout
        assert set(own) <= set(re.findall(r"--[\w-]+", done.stdout))


def test_commands_and_flags_complete(flags):
    assert complete("") == [*flags, "--help", "--version"]
    for command, own in flags.items():
        assert complete(command, "--") == own


@pytest.mark.parametrize("words, kind", [
    (["run", "--flux"], "fluxes"),
    (["run", "--stepper"], "steppers"),
    (["run", "--limiter"], "limiters"),
    (["sweep", "--measure"], "measures"),
    (["run", "--json"], "cases"),
])
def test_names_complete(cutdg_json, words, kind):
    assert complete(*words, "") == [entry["name"] for entry in cutdg_json("list", kind)[kind]]


def test_other_words_complete(cutdg):
    for topic in complete("list", ""):
        cutdg("list", topic)
    assert complete("sweep", "--vary", "gam") == ["gamma-m=", "gamma-a="]
    assert complete("list", "limi") == ["limiters"]
    assert complete("sweep", "--out", "") == []
