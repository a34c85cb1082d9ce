"""Commands that write to one folder take turns."""

import fcntl
import os
import subprocess
from contextlib import contextmanager
from xml.etree import ElementTree

import pytest
from gating import read_results, write_case

FAILING = "[check small]\nvalue = error.l2\nat-most = 1e-9\n"


def start(*args, **more):
    return subprocess.Popen([os.environ["CUTDG"], *map(str, args)], text=True,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **more)


@contextmanager
def held(folder):
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def waits(process):
    return any("waiting for another command" in line for line in process.stderr)


def finish(process):
    process.communicate(timeout=600)
    return process.returncode


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("command", [
    "verify mine.ini --out out",
    "verify --failed --out out",
    "report out",
    "compare out out --out out",
    "limiter tvb --alone --trials 1 --out out",
    "bench --quick --out out",
])
def test_a_command_waits_for_the_folder_and_touches_nothing(cutdg, tmp_path, command):
    out = tmp_path / "out"
    cutdg("verify", write_case(tmp_path, FAILING), "--out", out, status=1)
    before = contents(out)
    with held(out), start(*command.split(), cwd=tmp_path) as process:
        waited = waits(process)
        process.kill()
    assert waited and contents(out) == before


def test_two_reruns_keep_each_others_results(cutdg, tmp_path):
    out = tmp_path / "out"
    cases = [write_case(tmp_path, FAILING, name=name) for name in "ab"]
    cutdg("verify", *cases, "--out", out, status=1)
    for name in "ab":
        write_case(tmp_path, name=name)
    with held(out):
        reruns = [start("verify", "--failed", case, "--out", out) for case in cases]
        assert all(map(waits, reruns))
    assert sorted(map(finish, reruns)) == [0, 1]  # the first still sees the other's failure
    assert [case["status"] for case in read_results(out)["cases"]] == ["pass", "pass"]


def test_both_files_are_those_of_one_verification(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    with held(out):
        rivals = [start("verify", write_case(tmp_path, name=name), "--out", out) for name in "abcd"]
        assert all(map(waits, rivals))
    assert set(map(finish, rivals)) == {0}
    suites = ElementTree.parse(out / "junit.xml").getroot()
    assert [suite.get("name") for suite in suites] == [read_results(out)["cases"][0]["name"]]
