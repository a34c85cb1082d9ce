"""Past a limit the refusal comes at once, in little memory, and says how to proceed."""

import os
import re
import resource
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
MEGABYTE = 2**20
SANITIZED = b"__asan_init" in Path(os.environ["CUTDG"]).read_bytes()
plain_only = pytest.mark.skipif(SANITIZED, reason="AddressSanitizer has memory of its own")


def capped():
    """200 MB and a minute of processor time, which no job near a limit fits in."""
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (200 * MEGABYTE,) * 2)


def test_the_docs_state_each_limit():
    text = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    header = (ROOT / "verify/core/input/bounds.h").read_text(encoding="utf-8")
    limits = re.findall(r"#define CUTDG_MAX_\w+ (\S+)", header)
    assert len(limits) >= 7
    assert [limit for limit in limits if f"| {limit} " not in text] == []


@pytest.mark.parametrize("line, advice", [
    ("run --cells 100000001", "from 1 to 100000000"),
    ("run --cells 1e30", "from 1 to 100000000"),
    ("converge --cells 10,20,4000000000", "from 1 to 100000000"),
    ("run --end 1e12", "lower end"),
    ("run --cfl 1e-300", "raise cfl"),
    ("run --speed 1e300", "raise cfl"),
    ("run --cells 100000000 --cut-range 0,2", "lower end or cells"),
    ("converge --cells 100000,100000000", "lower end or cells"),
    ("converge --cells " + ",".join(map(str, range(1, 34))), "cutdg sweep"),
    ("spectrum --cells 100000000", "use fewer cells"),
    ("spectrum --cells 1000 --degree 3 --cut-range 0,2", "use fewer cells"),
    ("run --cells 200000 --keep profile", "--csv"),
    ("run --initial " + "(" * 5000 + "x" + ")" * 5000, "deep"),
    ("run --initial x" + "+x" * 20000, "19000"),
], ids=lambda text: text[:50])
def test_past_a_limit(refusal, line, advice):
    assert advice in refusal(*line.split(), preexec_fn=capped)


@pytest.mark.parametrize("runs, checks, advice", [(10001, 1, "cutdg sweep"), (1000, 201, "max[")])
def test_a_case_past_a_limit(refusal, tmp_path, runs, checks, advice):
    path = tmp_path / "many.ini"
    path.write_text("[case]\n[run r]\neach = " + " | ".join(map(str, range(runs))) + "\n"
                    + "".join(f"[check c{i}]\nvalue = h\nat-most = 1\n" for i in range(checks)))
    assert advice in refusal("verify", path, preexec_fn=capped)


def test_a_file_past_the_limit(refusal, tmp_path):
    path = tmp_path / "huge.ini"
    with path.open("wb") as stream:
        stream.truncate(2**33)
    for name in (path, "/dev/zero"):
        assert "limit of 4194304 bytes" in refusal("run", name, preexec_fn=capped)


@pytest.mark.parametrize("body", [
    "; a comment\n" * 340000,
    "about = " + "word\n " * 680000,
    "".join(f"[table t{i}]\n" for i in range(100000)),
    "[table t]\n" + "".join(f"k{i} = 1\n" for i in range(300000)),
    "cells = 100000\nsteps = 1\ninitial-modes = " + "0.5, " * 299999 + "1\n[run r]\neach = "
    + " | ".join(f"r{i}" for i in range(1000)),
], ids=["comments", "one value", "sections", "keys", "modes in many runs"])
def test_a_file_below_the_limit_is_read_in_linear_time(cutdg_json, tmp_path, body):
    path = tmp_path / "long.ini"
    path.write_text(f"[case]\n{body}\n")
    assert cutdg_json("run", path, preexec_fn=capped)["status"] == "ok"


@plain_only
@pytest.mark.parametrize("cells", [4300000, 50000000])
def test_a_run_that_does_not_fit_in_memory(refusal, cells):
    """The first passes the estimate, and fails as it allocates."""
    message = refusal("run", "--cells", cells, "--steps", 1, status=3, preexec_fn=capped)
    assert "memory" in message and "fewer cells" in message


@plain_only
def test_threads_give_way_to_a_memory_cap(cutdg):
    cutdg("run", "--cells", 500000, "--steps", 1, "--initial", "x", "--threads", 64,
          preexec_fn=capped)


@plain_only
def test_a_large_run_takes_at_most_48_bytes_an_unknown():
    flags = "--cells 1000000 --degree 3 --stepper ssprk3 --boundary-cut 1e-4 --steps 4 --initial x"
    with subprocess.Popen([os.environ["CUTDG"], "run", *flags.split(), "--csv", os.devnull],
                          stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0 and usage.ru_maxrss * 1024 <= 48 * 4000000
