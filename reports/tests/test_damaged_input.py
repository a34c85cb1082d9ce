"""A seeded fuzzer of the readers in Python: damaged input is drawn or refused, never a traceback.

CUTDG_FUZZ_TRIALS and CUTDG_FUZZ_SEED ask for a longer or another search.
"""

import copy
import json
import os
import random

import pytest
from cutdg_report import comparison, report
from cutdg_report.errors import BadInput

CASE = """[case]
cells = 4
end = 0.1
[run r]
each = a | b
degree = 0 | 1
[check c]
value = error.l2
printed = 1 | 2
at-most = 1 | 0
differs = so | -
[table t]
rows = degree
values = error.l2 | h
"""
ODD = [None, True, 0, -1, 10**400, 1e308, float("nan"), "", "{x}", "fail", "\ud800", [], {}, [[]],
       [None, "a"], {"status": 1}]


def damage(parent, draw):
    key = draw.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
    if isinstance(parent[key], (dict, list)) and parent[key] and draw.random() < 0.9:
        damage(parent[key], draw)
    elif draw.random() < 0.2:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(draw.choice(ODD))


@pytest.mark.parametrize("module, part", [(report, "cases"), (comparison, "changes")])
def test_damaged_input_is_drawn_or_refused(cutdg, cutdg_json, tmp_path, module, part):
    (tmp_path / "a.ini").write_text(CASE)
    sound = cutdg_json("verify", "a.ini", "--out", "old", cwd=tmp_path, status=1)
    if module is comparison:
        cutdg("verify", "a.ini", "--cells", 3, "--out", "new", cwd=tmp_path, status=1)
        sound = cutdg_json("compare", "old", "new", cwd=tmp_path, status=1)
    draw = random.Random(int(os.environ.get("CUTDG_FUZZ_SEED", 1)))
    trials, refused = int(os.environ.get("CUTDG_FUZZ_TRIALS", 200)), 0
    for _ in range(trials):
        document = copy.deepcopy(sound)
        damage(document[part] if draw.random() < 0.8 else document, draw)
        (tmp_path / "input.json").write_text(json.dumps(document))
        try:
            module.write(tmp_path / "input.json", tmp_path / "out")
        except BadInput:
            refused += 1
    assert 0 < refused < trials
