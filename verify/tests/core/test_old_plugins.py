"""Plug-ins of earlier versions of the interface, compiled against the headers of their time."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest
from test_limiters_on_systems import DYED, MHD, TUBE, flags

RELEASED = Path(__file__).parents[1] / "released"
TODAY = Path(__file__).parents[3] / "solver" / "include"
SCALAR = ("--law", "burgers", "--initial", "1.5+sin(pi*x)", "--cells", 20, "--cut-at", 1.02)
GAS = ("sod", "--cells", 20, "--end", 0.05)

# It damps by every number of a described state, and dies if `describe` writes past that state.
COMMON = """#include <cutdg/limiter.h>
double share(const cutdg_stencil *s) {
    struct { cutdg_state state; volatile double fence[16]; } held = {0};
    double u[CUTDG_MAX_VARIABLES] = {1, 0.5, 3}, sum = 0;
    for (int c = 0; c < s->components && s->components > 1; c++)
        u[c] = s->cell.modes[c * (s->degree + 1)];
    s->describe(s, u, &held.state);
    for (int i = 0; i < 16; i++)
        if (held.fence[i] != 0)
            __builtin_trap();
    for (int c = 0; c < 3; c++)
        sum += (c + 1) * (held.state.variables[c] + held.state.speeds[c] + held.state.positive[c]);
    return 1 / (2 + fabs(sum));
}
void damp(const cutdg_stencil *s, double *modes) {
    for (int k = 0; k < s->components * (s->degree + 1); k++)
        modes[k] *= k % (s->degree + 1) ? share(s) : 1;
}
bool troubled(const cutdg_stencil *s) { return fabs(s->cell.modes[1]) > share(s) / 100; }
void rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    if (points->x || points->t != 0 || points->stored[0])
        __builtin_trap();
    for (size_t i = 0; i < points->count; i++)
        out[0][i] = fmax(0, fmin(points->u[0][i], *(double *)data->user));
}
double most = 1.25;
"""
SOURCES = {name: f'{COMMON}CUTDG_LIMITER(.name = "{name}", {members});\n' for name, members in {
    "describes": ".limit = damp",  # for a scalar law, in its sweep
    "system": ".limit = damp, .needs = CUTDG_NEEDS_SYSTEM",
    "indicator": ".troubled = troubled, .needs = CUTDG_NEEDS_SYSTEM",
    "rows": ".slope_rows = rows, .user = &most",
}.items()} | {name: (RELEASED / f"{name}.c").read_text() for name in ("mine", "slope", "patches")}


@pytest.fixture
def compiled(tmp_path):
    def make(source, headers):
        library = tmp_path / f"{len(list(tmp_path.iterdir()))}.so"
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC", "-I", headers,
                        "-o", library, "-x", "c", "-", "-lm"], input=source, text=True, check=True)
        return library

    return make


def use(name, library):
    return ("--limiter", "tvb", "--indicator", library) if name == "indicator" else (
        "--limiter", library)


@pytest.mark.parametrize("version, name", [
    *((1, name) for name in ("mine", "slope", "patches")), *((2, name) for name in SOURCES)])
def test_an_old_library_does_what_its_source_does_today(cutdg_rows, compiled, version, name):
    old, new = (compiled(SOURCES[name], path) for path in (RELEASED / f"headers-{version}", TODAY))
    for problem in (SCALAR, GAS):
        assert cutdg_rows(*problem, *use(name, old)) == cutdg_rows(*problem, *use(name, new))
    assert cutdg_rows(*SCALAR, *use(name, old)) != cutdg_rows(*SCALAR)


def test_a_source_that_states_version_2_has_the_structs_of_its_headers(
        cutdg_rows, compiled, tmp_path):
    source = COMMON + ('const cutdg_limiter cutdg_plugin = {.version = 2, .name = "two", '
                       '.limit = damp, .needs = CUTDG_NEEDS_SYSTEM};\n')
    (tmp_path / "two.c").write_text(source)
    expected = cutdg_rows(*GAS, "--limiter", compiled(SOURCES["system"], TODAY))
    for plugin in (tmp_path / "two.c", compiled(source, TODAY),
                   compiled(source, RELEASED / "headers-2")):
        assert cutdg_rows(*GAS, "--limiter", plugin) == expected


@pytest.mark.parametrize("name", ["describes", "system", "indicator"])
def test_an_old_library_is_not_handed_more_than_three_components(cutdg, refusal, compiled, name):
    run = ("run", *flags(DYED), *TUBE)
    message = refusal(*run, *use(name, compiled(SOURCES[name], RELEASED / "headers-2")))
    assert "compile it again" in message and "at most 3" in message
    cutdg(*run, *use(name, compiled(SOURCES[name], TODAY)))


@pytest.mark.parametrize("version, name", [(1, "mine"), (2, "slope"), (2, "rows")])
def test_an_old_library_limits_eight_fields_one_by_one(cutdg_rows, compiled, version, name):
    old, new = (cutdg_rows(*flags(MHD), *TUBE, "--limiter", compiled(SOURCES[name], path))
                for path in (RELEASED / f"headers-{version}", TODAY))
    assert old == new
