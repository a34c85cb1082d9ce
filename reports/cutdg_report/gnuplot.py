"""Runs gnuplot, to draw a plot as SVG for a page and as PDF for a paper."""

import hashlib
import html
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .errors import Environment
from .plot import Plot
from .script import FONT_SIZE, Script

_FONT = "DejaVu Sans"
_INCHES_PER_PIXEL = 1 / 96

# gnuplot's SVG terminal does not escape all text, so these characters pass through it disguised
# as private-use ones.
_DISGUISES = {character: chr(0xE000 + i) for i, character in enumerate("<>&\"'\\_^@~{}")}
_DISGUISE = str.maketrans(_DISGUISES)
_REVEAL = str.maketrans({mask: html.escape(character) for character, mask in _DISGUISES.items()})


def _commands(terminal: str, script: Script) -> str:
    return f"set encoding utf8\nset terminal {terminal}\n{script}"


def _run(commands: str, folder: str | None = None) -> bytes:
    try:
        done = subprocess.run(
            ["gnuplot", "--default-settings"],  # a user's ~/.gnuplot must not restyle the figures
            input=commands.encode(),
            capture_output=True,
            cwd=folder,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
        )
    except FileNotFoundError as error:
        raise Environment(
            "gnuplot is not on PATH, and the figures need it; install gnuplot-nox"
        ) from error
    except OSError as error:
        raise Environment(f"cannot run gnuplot: {error.strerror}") from error
    if done.returncode != 0:
        lines = done.stderr.decode(errors="replace").strip().splitlines() or ["it gave no cause"]
        raise Environment(f"gnuplot failed: {lines[-1].strip()}")
    return done.stdout


def draw_svg(plot: Plot, name: str = "") -> tuple[str, list[str]]:
    """An <svg> element, which also stands as a file, and notes on what it could not show.

    Its ids derive from the name, so that pictures of different names can share a page.
    """
    script = Script(plot, lambda text: text.translate(_DISGUISE))
    terminal = f"svg size {plot.width},{script.height} enhanced font '{_FONT},{FONT_SIZE}' round"
    drawn = _run(_commands(terminal, script)).decode(errors="replace")
    body = re.search(r"<svg[^>]*>(.*)</svg>", drawn, re.DOTALL)
    if not body:
        raise Environment("gnuplot failed: it wrote no picture")
    svg = re.sub(r"<(title|desc)>.*?</\1>", "", body[1], flags=re.DOTALL)
    svg = re.sub(r'<g id="gnuplot_plot_\d+[a-z]?"', '<g class="layer"', svg)
    svg = re.sub(r"<g [^>]*>\s*</g>", "", svg)
    prefix = "p" + hashlib.sha256(name.encode()).hexdigest()[:6]
    svg = re.sub(r"""(\sid=['"]|href=['"]#|url\(#)(?=[^<>]*>)""", rf"\1{prefix}", svg)
    svg = svg.replace(f'font-family="{_FONT}"', "").replace("\t", "")
    description = html.escape(plot.title or f"{plot.y.label} against {plot.x.label}")
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{plot.width}" height="{script.height}" viewBox="0 0 {plot.width} {script.height}" '
        f'font-family="{_FONT}, Helvetica, Arial, sans-serif" role="img" '
        f'aria-label="{description}"><rect width="100%" height="100%" fill="white"/>'
        + re.sub(r"\n\s*\n", "\n", svg).translate(_REVEAL)
        + "</svg>\n"
    ), script.notes


def _pdf_commands(plot: Plot, number: int) -> str:
    script = Script(plot)
    size = f"{plot.width * _INCHES_PER_PIXEL},{script.height * _INCHES_PER_PIXEL}"
    terminal = (f"pdfcairo size {size} enhanced font '{_FONT},{FONT_SIZE}' fontscale 0.5625 round "
                "linewidth 1.4 dashlength 1.7")
    return f"set output '{number}.pdf'\n{_commands(terminal, script)}unset output\nreset session\n"


def draw_pdfs(plots: Sequence[Plot]) -> list[bytes]:
    """One process draws them all, since starting it and its fonts takes longer than a plot."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            _run("".join(_pdf_commands(plot, i) for i, plot in enumerate(plots)), folder)
            pdfs = [Path(folder, f"{i}.pdf").read_bytes() for i in range(len(plots))]
    except OSError as error:
        raise Environment(f"cannot draw PDFs in a temporary folder: {error.strerror}") from error
    if not all(pdf.rstrip().endswith(b"%%EOF") for pdf in pdfs):
        raise Environment(f"gnuplot left a PDF unfinished; is {tempfile.gettempdir()} full?")
    return pdfs
