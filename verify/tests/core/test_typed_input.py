"""Values and names as people type them: read as meant, or refused for the true cause."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[3] / "docs/formulas.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("initial, mass", [
    ("np.where(x<1, 1, 0)", 1),
    ("np.sin(math.pi*x)**2", 1),
    ("ifelse(x<0.5, 3, 1)", 3),
    ("x % 1", 1),
    ("np.clip(x, 0, 1)", 1.5),
    ("np.heaviside(x-0.5,1)", 1.5),
])
def test_formulas_pasted_from_other_languages(cutdg_json, initial, mass):
    result = cutdg_json("run", "--initial", initial, "--end", 0)
    assert result["mass"]["initial"] == pytest.approx(mass, abs=1e-13)


def test_a_flux_that_ends_where_the_data_do(cutdg_json):
    """The flux has no value below 0.3, so a last digit lost there is fatal."""
    result = cutdg_json("run", "--flux-function", "((u-0.3)/0.7)^1.5", "--initial", "x<1?1:0.3")
    assert result["status"] == "ok"
    assert result["mass"]["final"] == pytest.approx(1.3, abs=1e-13)


@pytest.mark.parametrize("flag, value, cause", [
    ("--end", "0.1,0.2,0.3", "is a list"),
    ("--end", "0.1,2", "is a list"),
    ("--end", "1,2.5", "is a list"),
    ("--end", "1,2,3", "is a list"),
    ("--end", "1, 2", "is a list"),
    ("--cut-size", "1e-4,1e-8", "is a list"),
    ("--degree", "1,2", "is a list"),
    ("--speed", "0.5,1", "is a list"),
    ("--initial", "0.5,1", "not a list"),
    ("--domain", "0,0.5,1", "not an interval"),
    ("--cuts", "3,4", "not CELL:SIZE"),
    ("--limiter-parameters", "theta=1.5,2", "not NAME=VALUE"),
])
def test_a_list_is_not_called_a_decimal_comma(refusal, flag, value, cause):
    message = refusal("run", flag, value)
    assert cause in message and "decimal comma" not in message


@pytest.mark.parametrize("flag, value", [
    ("--end", "0,1"), ("--cut-size", "1,5E-4"), ("--speed", "-1,5"), ("--domain", "0,1,5"),
    ("--cuts", "3:0,25"), ("--limiter-parameters", "theta=1,5"), ("--initial", "2*x-0,5"),
])
def test_a_decimal_comma_is_named(refusal, flag, value):
    assert "decimal comma" in refusal("run", flag, value)


@pytest.mark.parametrize("typed, meant", [
    ("nodes", "cells"), ("ncells", "cells"), ("num-cells", "cells"), ("limitter", "limiter"),
    ("cutsize", "cut-size"), ("max-steps", "steps"), ("clf", "cfl"), ("boundry", "boundary"),
    ("zzzzq", None), ("viscosity", None), ("verbose", None), ("x", None),
])
def test_only_a_near_name_is_suggested(refusal, typed, meant):
    as_flag = refusal("run", f"--{typed}", 1)
    assert re.findall(r"nearest is --([\w-]+)", as_flag) == [meant] * bool(meant)
    for section in ("", "[run a]\n"):
        as_key = refusal("run", "/dev/stdin", input=f"[case]\n{section}{typed} = 1\n")
        assert re.findall(r"nearest known key is '(.*)'", as_key) == [meant] * bool(meant)
        assert "(null)" not in as_key + as_flag


def test_with_no_near_name_the_choices_are_shown(refusal):
    assert "[case], [run]" in refusal("run", "/dev/stdin", input="[options]\n")
    assert "at-most" in refusal("verify", "/dev/stdin", input="[case]\n[check c]\nzzzzq = 1\n")
    assert refusal("run", "zzzzq").endswith("see 'cutdg list cases'\n")


def test_the_page_names_every_function(refusal):
    known = refusal("run", "--initial", "zzzzq(x)").split("known here: ")[1].strip().split(", ")
    assert len(known) > 30
    assert [name for name in known if not re.search(rf"`{name}[`(]", PAGE)] == []


def test_the_formulas_of_the_page_run(cutdg):
    case = "[case]\n" + re.search(r"```ini\n(.*?)```", PAGE, re.S)[1]
    assert cutdg("run", "/dev/stdin", input=case).stderr == ""
