"""Numbers as text, and users' text kept as text in each output language."""

import math
import re
import unicodedata
from typing import TypeGuard

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_RAISE = str.maketrans("0123456789-", _SUPERSCRIPTS)
_LOWER = str.maketrans({**dict(zip(_SUPERSCRIPTS, "0123456789-")), "∞": r"\infty"})

_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "[": "{[}",  # or a row that starts with it would be the argument of \\
    "*": "{*}",
    "–": "--",
    "—": "---",
    "’": "'",
    "ß": r"\ss{}",
    "…": r"\dots{}",
    "†": r"\dag{}",
    **{character: f"${character}$" for character in "<>|"},
    **{
        character: f"${command}$"
        for character, command in {
            "−": "-", "×": r"\times", "±": r"\pm", "≤": r"\leq", "≥": r"\geq", "∞": r"\infty",
            "≠": r"\neq", "≈": r"\approx", "·": r"\cdot", "→": r"\to", "√": r"\surd",
            "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\epsilon",
            "θ": r"\theta", "κ": r"\kappa", "λ": r"\lambda", "μ": r"\mu", "ν": r"\nu",
            "ξ": r"\xi", "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "τ": r"\tau",
            "φ": r"\phi", "ω": r"\omega", "Δ": r"\Delta", "Ω": r"\Omega",
        }.items()
    },
}
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0308": '"',
    "\u030a": "r", "\u030c": "v", "\u0327": "c",
}


def is_number(value: object) -> TypeGuard[float]:
    """Whether a value is a finite number. Results store NaN and infinity as null."""
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, int) and not isinstance(value, bool)


def superscript(value: object) -> str:
    return str(value).translate(_RAISE)


def number(value: object, digits: int = 5, zeros: bool = False) -> str:
    """A value for people to read: 0.25, −3.505, 1.2e−13, NaN. Text is returned as it is.

    With `zeros`, a rounded value keeps its trailing zeros, so that 3.00001 does not look exact.
    """
    if value is None:
        return "NaN"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, (int, float)):
        return str(value)
    if not is_number(value):
        return "NaN" if math.isnan(value) else "∞" if value > 0 else "−∞"
    text = str(value) if isinstance(value, int) else f"{value + 0.0:.{digits}g}"
    if zeros and float(text) != value:
        text = re.sub(r"\.(?!\d)", "", f"{value:#.{digits}g}")
    return re.sub(r"e\+?(-?)0*", r"e\1", text).replace("-", "−")


def one_line(text: str) -> str:
    """Text with each control character replaced by a space."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def slug(text: str) -> str:
    """Text reduced to what is safe in a file name, an anchor and a LaTeX label."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:100] or "unnamed"


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}]"


def latex(text: str) -> str:
    """Text that plain pdfLaTeX, with no package, sets as it reads."""
    parts = re.split(f"([{_SUPERSCRIPTS}]+|(?<=L)∞)", one_line(text))
    return "".join(
        f"$^{{{part.translate(_LOWER)}}}$" if raised % 2 else "".join(map(_latex_character, part))
        for raised, part in enumerate(parts)
    )


def markdown(text: str) -> str:
    """Text that Markdown shows as it reads, also in a table."""
    return re.sub(r"([\\`*_\[\]<>|#$~&!])", r"\\\1", one_line(text))


def markdown_code(text: str) -> str:
    """A code span whose fence is longer than any run of backquotes inside it."""
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence} {one_line(text)} {fence}"


def csv_field(value: object) -> str:
    """One CSV field. Numbers keep every digit, and no spreadsheet takes text for a formula."""
    if value is None:
        return "NaN"
    if isinstance(value, (int, float)):
        return repr(value)
    text = str(value)
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\r\n]', text) else text
