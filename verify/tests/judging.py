"""The example solvers of `cutdg judge`, with a classic fault put into each."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "verify/commands/judge/examples"
PYTHON = shlex.quote(sys.executable)
ARGUMENTS = "{initial} {end} {law} {speed} {boundary}"

PY_FLUX = "return (self.flux(left) + self.flux(right) - fastest * (right - left)) / 2"
C_SPEED = "fmax(flux(left, &f), flux(right, &g));"

# For each fault, the text to replace in each example and its replacement.
FAULTS = {
    "not-conservative": {
        "py": ("return -np.diff(self.face_flux(*self.face_states(u))) / self.h",
               "left, right = self.face_states(u)\n"
               "        a = self.wave_speed(u)\n"
               "        return -a * np.where(a > 0, np.diff(left), np.diff(right)) / self.h"),
        "c": ("dt / h * (out.q[c] - in.q[c]);",
              "dt / h * u[i].q[0] * (face_state(u + i + (u[i].q[0] < 0), u[i].q[0] < 0 ? -1 : 1)"
              ".q[0] - face_state(u + i - (u[i].q[0] >= 0), u[i].q[0] < 0 ? -1 : 1).q[0]);"),
    },
    "roe": {
        "py": (PY_FLUX,
               "return self.flux(np.where(self.wave_speed(left + right) > 0, left, right))"),
        "c": (C_SPEED, "0 * flux(left, &f) * flux(right, &g) + fabs(left.q[0] + right.q[0]) / 2;"),
    },
    "one-sided": {
        "py": (PY_FLUX, "return self.flux(left)"),
        "c": ("(f.q[c] + g.q[c] - fastest * (right.q[c] - left.q[c])) / 2", "f.q[c]"),
    },
    "forward-euler": {
        "py": ("return (u + stage + dt * self.rate(stage)) / 2", "return stage"),
        "c": ("(u[i].q[c] + second[i].q[c]) / 2", "first[GHOSTS + i].q[c]"),
    },
    "half-cell": {
        "py": ("x = (left + right) / 2", "x = left"),
        "c": ("x[row] = (left + right) / 2", "x[row] = right"),
    },
    "no-slopes": {
        "py": ("np.sign(back) * size", "0 * size"),
        "c": ("side * copysign(size, back) / 2", "0"),
    },
    "no-limiter": {"py": ("np.where(back * ahead > 0, np.sign(back) * size, 0)",
                          "(back + ahead) / 2")},
    "large-steps": {"py": ("COURANT = 0.4", "COURANT = 2.5")},
    "whole-steps": {"py": ("self.step(u, end / steps)",
                           "self.step(u, COURANT * self.h / 1.4)")},
    "no-wrap": {"py": ('np.pad(u, 2, "wrap")', 'np.pad(np.pad(u, 1, "wrap"), 1, "edge")')},
}


def example(folder, language, fault=None):
    """The --command of an example solver, or of a faulty copy of it."""
    text = (EXAMPLES / f"muscl.{language}").read_text()
    if fault:
        old, new = FAULTS[fault][language]
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    source = Path(folder) / f"{fault or 'sound'}.{language}"
    source.write_text(text)
    if language == "py":
        return f"{PYTHON} {shlex.quote(str(source))} {ARGUMENTS}"
    program = source.with_suffix("")
    subprocess.run([os.environ.get("CC", "cc"), "-O1", "-o", program, source, "-lm"], check=True)
    return f"{shlex.quote(str(program))} {ARGUMENTS}"


def failures(results):
    """For each case that failed, the set of its diagnoses."""
    return {case["name"]: {check.get("diagnosis") for check in case["checks"]
                           if check["status"] == "fail"}
            for case in results["cases"] if case["status"] == "fail"}


def notes(results):
    return "\n".join(note for case in results["cases"] for note in case["notes"])
