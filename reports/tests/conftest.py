"""Lets these tests use the command's fixtures and import the report package."""

import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "reports"))

_shared = runpy.run_path(str(ROOT / "verify/tests/conftest.py"))
cutdg, cutdg_json = _shared["cutdg"], _shared["cutdg_json"]
