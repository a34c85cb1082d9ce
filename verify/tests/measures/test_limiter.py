"""cutdg limiter: its verdicts, the evidence for them, and its page."""

import json
import re
import shlex
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parents[1] / "limiters"
QUICK = ("--alone", "--trials", 600)
GUIDE = Path(__file__).parents[3] / "docs" / "limiter-guide.md"


def elements(settings):
    return int(settings["cells"]) + len(cuts(settings))


def cuts(settings):
    return [float(cut.split(":")[1]) for cut in settings.get("cuts", "").split(",") if cut]


def leftward(example):
    return example["settings"].get("speed") == "-1" or "law" in example["settings"]


def tiny(example):
    return min(map(abs, cuts(example["settings"]))) <= 1e-8


# Each fixture, all that must be refuted, and the mark of its fault on the first counterexample.
WRONG = {
    "leaks_mass": ("conservative", lambda example: example["value"] < 1e-8),
    "rightward_only": ("tvd", leftward),
    "tiny_cuts": ("bounded-means, tvd", tiny),
    "leaks_at_tiny_cuts": ("conservative", tiny),
    "clips_extrema": ("order-at-extrema", lambda example: example["value"] < 2),
    "uniform_mesh": ("lines", lambda example: cuts(example["settings"])),
    "keeps_cubic": ("tvd", lambda example: example["degree"] == 3),
    "absolute_tolerance": ("bounded-means, tvd", lambda example: example["value"] < 1e-6),
    "absolute_epsilon": ("scale-invariant", lambda example: example["value"] > 1e-3),
    "relative_to_mean": ("shift-invariant", lambda example: example["value"] > 1e-3),
    "lopsided": ("symmetric", lambda example: example["value"] < 1e-2),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_subtly_wrong_limiter_fails_for_the_right_reason(cutdg, cutdg_json, tmp_path, name):
    refuted, is_telling = WRONG[name]
    result = cutdg_json("limiter", FIXTURES / f"{name}.c", *QUICK, "--out", tmp_path, status=1)
    card, = result["scorecards"]
    assert (card["verdict"], card["refuted"]) == ("fail", refuted)
    claim = refuted.split(", ")[0]
    example = card["properties"][claim]["counterexample"]
    assert is_telling(example), example
    assert {"before", "after"} <= set(example["states"])
    assert (tmp_path / "figures" / f"counterexample-{claim}.pdf").exists()

    check, *more = cutdg_json(*shlex.split(example["rerun"])[1:], status=1)["cases"][0]["checks"]
    assert [other["name"] for other in more] == ["balances"] * name.startswith("leaks")
    assert (check["name"], check["status"]) == (claim, "fail")
    assert check["measured"] == pytest.approx(example["value"], rel=1e-3)
    right = ("--tvb-m", 10) if name == "clips_extrema" else ()
    cutdg("verify", example["file"], "--limiter", "tvb", *right)


def search(cutdg_json, *flags):
    card = cutdg_json("measure", "search", "--claims", "tvd", "--trials", 300, *flags)
    assert card["refuted"] == "tvd"
    return card["properties"]["tvd"]["counterexample"]


@pytest.mark.parametrize("limiting", ["standard", "modified"])
def test_the_papers_limitings_are_refuted_in_a_few_cells(cutdg_json, limiting):
    example = search(cutdg_json, "--limiter", "tvb", "--cut-limiting", limiting, "--degree", 1)
    settings = example["settings"]
    assert elements(settings) <= 5 and len(cuts(settings)) == 1 and settings["steps"] == "1"
    flags = [word for key, value in settings.items() for word in (f"--{key}", value)]
    assert cutdg_json("run", *flags)["tv"]["max_rise"] == pytest.approx(example["value"])
    assert example["value"] > 1e-3
    assert cutdg_json("run", *flags, "--cut-limiting", "macro")["tv"]["max_rise"] <= 1e-12


@pytest.mark.parametrize("seed", range(1, 6))
def test_p0_is_refuted_with_the_small_piece_downwind(cutdg_json, seed):
    example = search(cutdg_json, "--degree", 0, "--cut-limiting", "standard", "--seed", seed)
    cut, = cuts(example["settings"])
    # A left piece is tied to the cell on its left, so it lies downwind of it in rightward flow.
    assert cut * float(example["settings"]["speed"]) > 0 and abs(cut) < 0.5
    assert elements(example["settings"]) <= 5


def test_the_seed_alone_decides_the_search(cutdg_json):
    flags = ("measure", "search", "--limiter", "moment", "--degree", 1, "--trials", 50)
    first = cutdg_json(*flags)
    assert cutdg_json(*flags) == first
    others = [cutdg_json(*flags, "--seed", seed)["degrees"]
              for seed in (0, 2, 2**27 - 1, 2**27, 2**27 + 1, 2**28 + 1, 2**32 - 1)]
    assert len({json.dumps(degrees) for degrees in [first["degrees"], *others]}) == 8


def test_a_tvb_constant_gives_up_the_claim_of_tvd_but_a_user_may_insist(cutdg_json):
    flags = ("limiter", "tvb", "--tvb-m", 10, "--degree", 1, *QUICK)
    tvd = cutdg_json(*flags)["scorecards"][0]["properties"]["tvd"]
    assert (tvd["claimed"], tvd["status"]) == (False, "fails")
    assert cutdg_json(*flags, "--claims", "tvd", status=1)["scorecards"][0]["refuted"] == "tvd"


def test_claims_fail_beyond_the_courant_number_that_the_scorecard_gives(cutdg_json):
    flags = ("limiter", "tvb", "--degree", 1, *QUICK)
    largest = cutdg_json(*flags)["scorecards"][0]["summary"]["courant"]
    assert 1 / 8 <= largest < 0.41  # the derived bound, and the limit of linear stability
    cutdg_json(*flags, "--cfl", largest + 0.01, status=1)


@pytest.mark.parametrize("flags, cause", [
    (["mimod"], "minmod"),
    (["tvb", "--cells", 20], "its own problems"),
    (["tvb", "--degree", 4], "degrees 0 to 3"),
    (["tvb", "--claims", "tdv"], "tvd"),
    (["tvb", "--limiter-parameters", "theta=2"], "unknown limiter parameter 'theta'"),
    (["missing.c"], "cannot read the plug-in missing.c"),
    (["--new", "mine.txt"], "ends in .c"),
    (["--new", "mine.c", "--template", "six-cells"], "five-cells"),
    (["--template", "indicator"], "--new"),
    (["kxrcf+tvb"], "kxrcf"),
    (["--slope-function", "min(1, x)"], "slope-function"),
])
def test_bad_input_is_named(cutdg, tmp_path, flags, cause):
    assert cause in cutdg("limiter", *flags, status=2, cwd=tmp_path).stderr


def test_the_guide_works_as_printed(cutdg, tmp_path):
    guide = GUIDE.read_text(encoding="utf-8")
    lines = "".join(re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)).splitlines()
    name, source = re.search(r"```c\n/\* (\S+) \*/\n(.*?)```", guide, re.DOTALL).groups()
    (tmp_path / name).write_text(source)
    assert len(lines) >= 6
    for line in lines:
        status = 1 if "exits with 1" in line else 0
        cutdg(*shlex.split(line, comments=True)[1:], status=status, cwd=tmp_path)

    page = (tmp_path / "lab" / "index.html").read_text(encoding="utf-8")
    ranking = json.loads((tmp_path / "lab" / "limiter.json").read_text())["ranking"]
    assert {"mine.c", "tvb", "weno", "tvb, standard"} <= {card["name"] for card in ranking}
    assert [card["name"] for card in ranking if card["verdict"] != "pass"] == []
    oscillations = [max(card["summary"]["oscillation"], 1e-12) for card in ranking]
    assert oscillations == sorted(oscillations)
    places = {card["name"]: card["rank"] for card in ranking}
    assert places["tvb"] < places["moment"] < places["weno"] < places["none"]
    assert "mine.c keeps what it claims" in page and "Without a TVB constant" in page
    figures = re.findall(r'<figure id="([^"]+)" class="plot">(.*?)</figure>', page, re.DOTALL)
    assert [name.split("-")[0] for name, _ in figures] == [
        *["counterexample"] * 3, "limiter", "profiles", "profiles", "total", *["troubled"] * 2]
    assert all("<path" in figure for _, figure in figures)
    assert all("mine.c" in figure for _, figure in figures[4:])


@pytest.mark.parametrize("limiting", ["standard", "modified", "modified-literal", "macro"])
def test_each_built_in_limiter_works_under_each_limiting(cutdg_json, limiting):
    def square_wave(limiter):
        return cutdg_json("run", "--exact", "(x-t>0.32)*(x-t<0.93)", "--cut-at", 1, "--end", 0.3,
                          "--cfl", 0.08, "--limiter", limiter, "--cut-limiting", limiting)

    unlimited = square_wave("none")["overshoot"]["points"]
    limiters = [entry["name"] for entry in cutdg_json("list", "limiters")["limiters"]]
    assert len(limiters) >= 12
    for limiter in set(limiters) - {"none", "positivity"}:
        result = square_wave(limiter)
        assert result["mass"]["drift"] <= 1e-13, limiter
        assert result["overshoot"]["points"] < unlimited / 3, limiter
        assert result["error"]["l1"] < 0.12, limiter  # P0 has 0.2


def test_the_main_report_has_the_ranking(cutdg, tmp_path):
    (tmp_path / "rank.ini").write_text("[case]\ndegree=1\ntrials=20\n[run a]\nmeasure=ranking\n")
    cutdg("verify", "rank.ini", "--out", "out", cwd=tmp_path)
    cutdg("report", "out", cwd=tmp_path)
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "Limiter ranking" in page and "tvb-auto" in page.partition("Without a TVB constant")[2]
    assert "superbee" in (tmp_path / "out" / "tables" / "limiter-ranking.csv").read_text()
