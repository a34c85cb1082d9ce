"""A folder includes and calls only those below it, and no files form a circle."""

import graphlib
import json
import os
import re
import shlex
import subprocess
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
    ["verify/core/numerics", "verify/core/plugins"],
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
# Every layer may word an error, and look a descriptor up by its name.
SERVICES = {Path("solver/src/status.c"), Path("solver/src/registry.c")}


def files_in(root):
    """The C files of the product."""
    files = {path.relative_to(root) for top in ("solver", "verify", "benchmarks")
             for path in (root / top).rglob("*.[ch]")}
    return {path for path in files if not {"tests", "examples"} & set(path.parts)}


def includes_in(root):
    """For each file, the files of the project that it includes."""
    files, graph = files_in(root), {}
    for path in files:
        names = re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', (root / path).read_text(), re.M)
        search = [path.parent, *map(Path, ["solver/include", "solver/src", "verify", "."])]
        found = [[folder / name for folder in search if folder / name in files] for name in names]
        graph[path] = {candidates[0] for candidates in found if candidates}
    return graph


def objects_in(root, build):
    """For each file that has been compiled, its object file."""
    files, objects = {root / path: path for path in files_in(root)}, {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        source = files.get(Path(entry["file"]).resolve())
        made = Path(entry["directory"], words[words.index("-o") + 1])
        if source and made.exists():
            objects[source] = made
    return objects


def calls_in(objects):
    """For each file, the files whose functions it names. To list a descriptor is not to call."""
    homes, wanted = {}, {}
    for source, made in objects.items():
        table = subprocess.check_output(["nm", "-gP", made], text=True)
        symbols = [line.split()[:2] for line in table.splitlines()]
        homes.update({name: source for name, kind in symbols if kind == "T"})
        wanted[source] = {name for name, kind in symbols if kind == "U"}
    return {source: {homes[name] for name in names & homes.keys()}
            for source, names in wanted.items()}


def place_of(path):
    folder = next(str(folder) for folder in path.parents if str(folder) in PLACES)
    return PLACES[folder]


def upward_uses(graph):
    return sorted(f"{path} uses {other}"
                  for path, used in graph.items() for other in used - SERVICES
                  if place_of(path) != place_of(other) and place_of(path)[0] <= place_of(other)[0])


def circles_in(graph):
    """A .c file and its header count as one."""
    modules, circles = {}, []
    for path, used in graph.items():
        module = path.with_suffix("")
        modules.setdefault(module, set()).update({u.with_suffix("") for u in used} - {module})
    while True:
        try:
            graphlib.TopologicalSorter(modules).prepare()
            return circles
        except graphlib.CycleError as cycle:
            members = cycle.args[1]
            circles.append(" uses ".join(map(str, reversed(members))))
            modules[members[1]].remove(members[0])


@pytest.fixture(scope="module")
def includes():
    return includes_in(ROOT)


@pytest.fixture(scope="module")
def calls():
    return calls_in(objects_in(ROOT, Path(os.environ["CUTDG_BUILD"])))


def test_every_layer_has_its_files(includes, calls):
    assert {place_of(path)[0] for path in includes} == set(range(len(LAYERS)))
    assert {place_of(path)[0] for path in calls} >= set(range(1, len(LAYERS) - 1))


def test_no_folder_uses_one_above_or_beside_it(includes, calls):
    found = upward_uses(includes) + upward_uses(calls)
    assert not found, "\n".join(found)


def test_the_private_headers_of_the_solver_stay_in_it(includes):
    assert not [(path, header) for path, headers in includes.items() for header in headers
                if header.parts[:2] == ("solver", "src") and path.parts[0] != "solver"]


def test_no_files_form_a_circle(includes, calls):
    found = circles_in(includes) + circles_in(calls)
    assert not found, "\n".join(found)


def plant(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text + "\n")


def test_both_faults_are_found_among_includes(tmp_path):
    plant(tmp_path, {
        "verify/core/input/a.c": '#include "core/input/b.h"\n#include "commands/cli/c.h"',
        "verify/core/input/a.h": "",
        "verify/core/input/b.h": '#include "a.h"',
        "verify/commands/cli/c.h": "",
    })
    graph = includes_in(tmp_path)
    assert upward_uses(graph) == ["verify/core/input/a.c uses verify/commands/cli/c.h"]
    assert "verify/core/input/b" in circles_in(graph)[0]


def test_both_faults_are_found_among_calls_through_one_header(tmp_path):
    bodies = {"verify/problem/a.c": "int a(void) { return b(); }",
              "verify/problem/b.c": "int b(void) { return a() + c(); }",
              "verify/gates/c.c": "int c(void) { return 0; }"}
    plant(tmp_path, {name: f'#include "problem/all.h"\n{body}' for name, body in bodies.items()})
    plant(tmp_path, {"verify/problem/all.h": "int a(void), b(void), c(void);"})
    assert not upward_uses(includes_in(tmp_path)) + circles_in(includes_in(tmp_path))
    subprocess.run(["cc", "-c", "-Iverify", *bodies], cwd=tmp_path, check=True)
    graph = calls_in({Path(name): tmp_path / f"{Path(name).stem}.o" for name in bodies})
    assert upward_uses(graph) == ["verify/problem/b.c uses verify/gates/c.c"]
    circle, = circles_in(graph)
    assert set(circle.split(" uses ")) == {"verify/problem/a", "verify/problem/b"}
