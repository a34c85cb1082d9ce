"""Nothing outside solver/src/laws, their Riemann solvers and the registry knows a law."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HOME = ("solver/src/laws/", "solver/src/riemann/", "solver/src/registry.c", "solver/include/")

# These pose problems under a law's name, as a case file does, and solve them like any other.
POSERS = {
    "verify/measures/limiters/": "the lab's exercises: advection, Burgers' equation and a gas",
    "verify/measures/spectrum/linear.c": "a frozen scalar law is posed as advection",
    "verify/core/input/setting_table.c": "the default of `law`",
    "verify/core/input/words.c": "the guesses at what an unknown key meant",
}

# A list of exactly three rows or names, or a comparison of a law's count with a number above 1.
COUNTS = (r"(\b[\w.>\[\]-]+)\[0\], &?\1\[1\], &?\1\[2\]\}",
          r"(components|components\(\w[\w.>-]*\)|system->count) *(==|!=|<=|>=|<|>) *[2-9]")


@pytest.fixture(scope="module")
def patterns(cutdg_json):
    laws = [row["name"] for row in cutdg_json("list", "laws")["laws"] if row["name"] != "custom"]
    keys = [row["name"] for row in cutdg_json("list", "settings")["settings"]]
    systems = keys[keys.index("right") + 1:keys.index("conserved")]
    quantities = {key.split("-", 1)[1] for key in systems if key.startswith(("initial", "source"))}
    assert {"euler", "isothermal"} <= set(laws) and {"depth", "energy"} <= quantities
    words = "|".join({*laws, *systems, *quantities} - {"euler", "energy"})  # also a stepper; a norm
    return [rf"cutdg_law_({'|'.join(law.replace('-', '_') for law in laws)})\b", rf'"({words})"',
            r'law[^;{]*"euler"', r"\b(gas_gamma|gravity|medium_density|medium_speed)\b",
            r"\bcutdg_(gas|water|sound)_\w+", *COUNTS]


def knowledge(text, patterns):
    code = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    return [found[0] for pattern in patterns for found in re.finditer(pattern, code)]


@pytest.fixture(scope="module")
def found(patterns):
    files = [path for top in ("solver", "verify") for path in (ROOT / top).rglob("*.[ch]")
             if not {"tests", "examples"} & set(path.relative_to(ROOT).parts)]
    assert len(files) > 300
    return {str(path.relative_to(ROOT)): knowledge(path.read_text(), patterns) for path in files}


def test_no_other_file_names_a_law_or_counts_its_components(found):
    assert {name: words for name, words in found.items()
            if words and not name.startswith((*HOME, *POSERS))} == {}


@pytest.mark.parametrize("poser", POSERS)
def test_each_exception_is_still_needed(found, poser):
    assert any(words for name, words in found.items() if name.startswith(poser))


@pytest.mark.parametrize("line", [
    "if (law == &cutdg_law_shallow_water)", 'strcmp(law->name, "euler")', 'get("initial-depth")',
    "data->gas_gamma", "if (scheme->components == 3)", "cutdg_law_components(data->law) > 2",
    "(double *const[]){f[0], f[1], f[2]}", "cutdg_gas_riemann_solve(g, l, r)", '"pressure"'])
def test_each_kind_of_knowledge_is_found(patterns, line):
    assert knowledge(line, patterns) and not knowledge(f"/* {line} */", patterns)


def test_a_system_is_its_file_and_a_line_of_the_registry():
    mentions = {str(path.relative_to(ROOT)): path.read_text().count("isothermal")
                for top in ("solver", "verify", "reports") for path in (ROOT / top).rglob("*")
                if path.suffix in (".c", ".h", ".py", ".txt") and "tests" not in path.parts}
    assert {name for name, count in mentions.items() if count} == {
        "solver/src/laws/isothermal.c", "solver/src/registry.c"}
    assert mentions["solver/src/registry.c"] == 1
