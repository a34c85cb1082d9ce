"""A folder includes only those below it, and no files form a circle."""

import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# Lowest first. The folders of one layer know nothing of each other, unless they are in a tuple.
LAYERS = [
    ["solver/include/cutdg", "solver/simd"],
    [tuple(f"solver/src/{name}" for name in
           "laws fluxes riemann steppers limiters treatments mesh".split())],
    ["solver/src/storage"],
    ["solver/src/kernels"],
    ["solver/src"],
    ["solver/src/spectrum"],
    ["verify/core/support"],
    ["verify/core/formulas"],
    ["verify/core/plugins"],
    ["verify/core/input"],
    ["verify/problem/exact"],
    ["verify/problem"],
    ["verify/measures/run"],
    ["verify/measures/spectrum"],
    ["verify/measures/theorems", "verify/measures/small_cells", "verify/measures/limiters"],
    ["verify/gates"],
    ["verify/commands/sweep", "verify/commands/judge", "verify/commands/manufacture", "benchmarks"],
    ["verify/commands/cli"],
    ["verify/commands/manual"],
]
PLACES = {
    folder: (height, group)
    for height, layer in enumerate(LAYERS)
    for group in layer
    for folder in (group if isinstance(group, tuple) else [group])
}


def includes_in(root):
    """For each C file of the product, the files of the project that it includes."""
    files = {path.relative_to(root) for top in ("solver", "verify", "benchmarks")
             for path in (root / top).rglob("*.[ch]")}
    files = {path for path in files if not {"tests", "examples"} & set(path.parts)}
    graph = {}
    for path in files:
        names = re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', (root / path).read_text(), re.M)
        search = [path.parent, *map(Path, ["solver/include", "solver/src", "verify", "."])]
        found = [[folder / name for folder in search if folder / name in files] for name in names]
        graph[path] = {candidates[0] for candidates in found if candidates}
    return graph


def place_of(path):
    folder = next(str(folder) for folder in path.parents if str(folder) in PLACES)
    return PLACES[folder]


def upward_includes(graph):
    def allowed(path, header):
        if header.parts[:2] == ("solver", "src") and path.parts[0] != "solver":
            return False
        return place_of(path) == place_of(header) or place_of(path)[0] > place_of(header)[0]

    return sorted(f"{path} includes {header}" for path, headers in graph.items()
                  for header in headers if not allowed(path, header))


def circles_in(graph):
    """A .c file and its header count as one."""
    modules, circles = {}, []
    for path, headers in graph.items():
        module = path.with_suffix("")
        modules.setdefault(module, set()).update({h.with_suffix("") for h in headers} - {module})
    while True:
        try:
            graphlib.TopologicalSorter(modules).prepare()
            return circles
        except graphlib.CycleError as cycle:
            members = cycle.args[1]
            circles.append(" includes ".join(map(str, reversed(members))))
            modules[members[1]].remove(members[0])


@pytest.fixture(scope="module")
def graph():
    return includes_in(ROOT)


def test_every_layer_has_its_files(graph):
    assert {place_of(path)[0] for path in graph} == set(range(len(LAYERS)))


def test_no_folder_includes_one_above_or_beside_it(graph):
    found = upward_includes(graph)
    assert not found, "\n".join(found)


def test_no_files_form_a_circle(graph):
    found = circles_in(graph)
    assert not found, "\n".join(found)


def test_both_faults_are_found(tmp_path):
    for name, text in {
        "verify/core/input/a.c": '#include "core/input/b.h"\n#include "commands/cli/c.h"',
        "verify/core/input/a.h": "",
        "verify/core/input/b.h": '#include "a.h"',
        "verify/commands/cli/c.h": "",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    graph = includes_in(tmp_path)
    assert upward_includes(graph) == ["verify/core/input/a.c includes verify/commands/cli/c.h"]
    assert "verify/core/input/b" in circles_in(graph)[0]
