"""Lets these tests use the command's fixtures."""

import runpy
from pathlib import Path

_shared = runpy.run_path(str(Path(__file__).parents[2] / "verify/tests/conftest.py"))
cutdg, cutdg_json, refusal = _shared["cutdg"], _shared["cutdg_json"], _shared["refusal"]
