"""What the tests of verify and compare share."""

import json

WAVE = """[case]
title = A sine wave through a cut
domain = 0,2
initial = 1 + 0.5*sin(pi*x)
exact = 1 + 0.5*sin(pi*(x-t))
boundary-cut = 1e-6
end = 0.25
"""


def write_case(folder, text="", name="mine"):
    """The wave, with `text` after its [case] keys."""
    path = folder / f"{name}.ini"
    path.write_text(WAVE + text, encoding="utf-8")
    return path


def read_results(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


def checks_of(results, **wanted):
    """The checks of all cases that have these keys and values."""
    return [
        check
        for case in results["cases"]
        for check in case["checks"]
        if wanted.items() <= check.items()
    ]


def failed_names(results):
    return {check["name"] for check in checks_of(results, status="fail")}
