"""Runs gnuplot, to draw a plot as SVG for a page and as PDF for a paper."""

import hashlib
import html
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from .errors import Environment
from .script import FONT_SIZE, Script

_FONT = "DejaVu Sans"
_INCHES_PER_PIXEL = 1 / 96

# gnuplot's SVG terminal does not escape all text, so these characters pass through it disguised
# as private-use ones.
_DISGUISES = {character: chr(0xE000 + i) for i, character in enumerate("<>&\"'\\_^@~{}")}
_DISGUISE = str.maketrans(_DISGUISES)
_REVEAL = str.maketrans({mask: html.escape(character) for character, mask in _DISGUISES.items()})


@dataclass(frozen=True)
class Drawing:
    svg: str  # an <svg> element, which also stands as a file
    pdf: bytes


def _commands(plain: Script, number: int) -> str:
    """The commands that draw NUMBER.svg and NUMBER.pdf."""
    plot = plain.plot
    font = f"enhanced font '{_FONT},{FONT_SIZE}' round"
    inches = f"{plot.width * _INCHES_PER_PIXEL},{plain.height * _INCHES_PER_PIXEL}"
    svg = f"svg size {plot.width},{plain.height} {font}"
    pdf = f"pdfcairo size {inches} {font} fontscale 0.5625 linewidth 1.4 dashlength 1.7"
    disguised = Script(plot, lambda text: text.translate(_DISGUISE))
    return "".join(
        f"set encoding utf8\nset terminal {terminal}\nset output '{number}.{ending}'\n"
        f"{script}unset output\nreset session\n"
        for ending, terminal, script in (("svg", svg, disguised), ("pdf", pdf, plain))
    )


def _run(commands: str, folder: str) -> None:
    Path(folder, "commands").write_bytes(commands.encode())  # gnuplot reads a pipe byte by byte
    try:
        done = subprocess.run(
            ["gnuplot", "--default-settings", "commands"],  # a ~/.gnuplot must not restyle them
            stdin=subprocess.DEVNULL,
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


def _element(drawn: str, script: Script, name: str) -> str:
    plot, height = script.plot, script.height
    body = re.search(r"<svg[^>]*>(.*)</svg>", drawn, re.DOTALL)
    if not body:
        raise Environment(_unfinished())
    svg = re.sub(r"<(title|desc)>.*?</\1>", "", body[1], flags=re.DOTALL)
    svg = re.sub(r'<g id="gnuplot_plot_\d+[a-z]?"', '<g class="layer"', svg)
    svg = re.sub(r"<g [^>]*>\s*</g>", "", svg)
    prefix = "p" + hashlib.sha256(name.encode()).hexdigest()[:6]
    svg = re.sub(r"""(\sid=['"]|href=['"]#|url\(#)(?=[^<>]*>)""", rf"\1{prefix}", svg)
    svg = svg.replace(f'font-family="{_FONT}"', "").replace("\t", "")
    description = html.escape(plot.title or f"{plot.y.label} against {plot.x.label}")
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{plot.width}" height="{height}" viewBox="0 0 {plot.width} {height}" '
        f'font-family="{_FONT}, Helvetica, Arial, sans-serif" role="img" '
        f'aria-label="{description}"><rect width="100%" height="100%" fill="white"/>'
        + re.sub(r"\n\s*\n", "\n", svg).translate(_REVEAL)
        + "</svg>\n"
    )


def _unfinished() -> str:
    return f"gnuplot left a figure unfinished; is {tempfile.gettempdir()} full?"


def draw(scripts: Mapping[str, Script]) -> dict[str, Drawing]:
    """One process draws them all, since starting it and its fonts takes longer than a plot.

    The ids in an SVG derive from its name, so that pictures of different names can share a page.
    """
    commands = "".join(_commands(script, number) for number, script in enumerate(scripts.values()))
    drawings = {}
    try:
        with tempfile.TemporaryDirectory() as folder:
            _run(commands, folder)
            for number, (name, script) in enumerate(scripts.items()):
                svg = Path(folder, f"{number}.svg").read_bytes().decode(errors="replace")
                pdf = Path(folder, f"{number}.pdf").read_bytes()
                if not pdf.rstrip().endswith(b"%%EOF"):
                    raise Environment(_unfinished())
                drawings[name] = Drawing(_element(svg, script, name), pdf)
    except OSError as error:
        raise Environment(f"cannot draw figures in a temporary folder: {error.strerror}") from error
    return drawings
