"""The pages on commands and case files say what the program does."""

import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[3] / "docs"
COMMANDS = (DOCS / "commands.md").read_text(encoding="utf-8")
CASE_FORMAT = (DOCS / "case-format.md").read_text(encoding="utf-8")


def test_the_commands_run_as_printed(cutdg, tmp_path):
    others = (DOCS / "plots.md", DOCS / "limiters.md", DOCS.parent / "README.md")
    pages = COMMANDS + "".join(path.read_text(encoding="utf-8") for path in others)
    script = "".join(re.findall(r"```sh\n(.*?)```", pages, re.S)).replace("\\\n", "")
    assert len(script.splitlines()) >= 8
    for line in re.findall(r"^cutdg .*", script, re.M):
        assert cutdg(*shlex.split(line, comments=True)[1:], cwd=tmp_path).stdout


def test_the_plug_in_keeps_its_claims(cutdg, tmp_path):
    page = (DOCS / "plug-ins.md").read_text(encoding="utf-8")
    (tmp_path / "mine.c").write_text(re.search(r"```c\n(.*?)```", page, re.S)[1])
    done = cutdg("limiter", "mine.c", "--alone", "--degree", 2, "--trials", 100, cwd=tmp_path)
    assert "PASS mine.c" in done.stdout


def test_the_case_runs_as_printed(cutdg_json):
    case = re.search(r"```ini\n(.*?)```", CASE_FORMAT, re.S)[1]
    assert cutdg_json("run", "/dev/stdin", input=case)["overshoot"]["means"] < 1e-12


def test_every_command_and_setting_has_a_row(cutdg_json):
    for topic, page in (("commands", COMMANDS), ("settings", CASE_FORMAT)):
        first_column = "".join(re.findall(r"^\| ([^|]*)", page, re.M))
        names = [row["name"] for row in cutdg_json("list", topic)[topic]]
        assert [name for name in names if f"`{name}`" not in first_column] == []


def test_the_defaults_are_the_programs(cutdg_json):
    printed = {}
    for keys, defaults in re.findall(r"^\| (`[^|]*) \|([^|]*)\|", CASE_FORMAT, re.M):
        keys, defaults = (text.replace("`", "").strip().split(", ") for text in (keys, defaults))
        printed = dict(zip(keys, defaults * len(keys))) | printed
    for row in cutdg_json("list", "settings")["settings"]:
        ours, theirs = printed[row["name"]], row.get("default") or ""
        assert ours == theirs or float(ours) == float(theirs), row


def test_the_table_of_default_courant_numbers(cutdg_json):
    for stepper in cutdg_json("list", "steppers")["steppers"]:
        row = re.search(rf"^\| `{stepper['name']}` \| (.*) \|$", CASE_FORMAT, re.M)[1]
        results = [cutdg_json("spectrum", "--cells", 3, "--stepper", stepper["name"], "--degree", r)
                   for r in range(7)]
        assert row.split(" | ") == [f"{x['cfl']:g}{'*' * x['weakly_unstable']}" for x in results]
