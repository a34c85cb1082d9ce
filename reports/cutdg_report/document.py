"""A report in the making: its figures, tables and pages, written together at the end.

    document = Document()
    figure = document.figure("errors", [Plot(...)], caption="...")
    table = document.table("orders", Table(...), caption="...")
    document.page("index.html", "mine.html", title="...", figure=figure, table=table)
    document.publish(folder)

A template extends base.html and may import the macros of parts.html. Jinja escapes every value
but the Markup that these methods return.
"""

import os
import string
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import jinja2
from markupsafe import Markup

from . import files, gnuplot, text
from .plot import Plot
from .table import Table

_CORES = os.cpu_count() or 1
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(number=text.number, slug=text.slug)


def render(template: str, **context: object) -> Markup:
    return Markup(_TEMPLATES.get_template(template).render(context))


class Document:
    def __init__(self) -> None:
        self.files: dict[str, str | bytes] = {}  # by path within the report's folder
        self._pdfs: dict[str, Plot] = {}
        self._names: set[str] = set()
        self._workers = ThreadPoolExecutor(_CORES)

    def unique(self, name: str) -> str:
        """A name for a file or an anchor that nothing else in this report has."""
        stem = candidate = text.slug(name)
        copy = 1
        while candidate.lower() in self._names:
            copy += 1
            candidate = f"{stem}-{copy}"
        self._names.add(candidate.lower())
        return candidate

    def figure(
        self,
        name: str,
        plots: Sequence[Plot],
        caption: str = "",
        label: str = "",
        commands: Sequence[str] = (),
    ) -> Markup:
        """The HTML of a figure with these panels. Each is also kept as figures/NAME.pdf and .svg.

        The label, such as "Figure 3", opens the caption; the commands rerun what is drawn.
        """
        name = self.unique(name)
        letters = [*string.ascii_lowercase, *map(str, range(27, len(plots) + 1))][: len(plots)]
        stems = [name] if len(plots) == 1 else [self.unique(f"{name}-{c}") for c in letters]
        drawn = list(self._workers.map(gnuplot.draw_svg, plots, stems))
        for stem, plot, (svg, _) in zip(stems, plots, drawn):
            self.files[f"figures/{stem}.svg"] = svg
            self._pdfs[f"figures/{stem}.pdf"] = plot
        return render(
            "figure.html",
            name=name,
            panels=[Markup(svg) for svg, _ in drawn],
            notes=list(dict.fromkeys(note for _, notes in drawn for note in notes)),
            links=[
                (f"PDF ({letter})" if len(plots) > 1 else "PDF", f"figures/{stem}.pdf")
                for letter, stem in zip(letters, stems)
            ],
            caption=caption,
            label=label,
            commands=commands,
        )

    def table(
        self,
        name: str,
        table: Table,
        caption: str = "",
        label: str = "",
        commands: Sequence[str] = (),
    ) -> Markup:
        """The HTML of a table, which is also kept as tables/NAME.tex and .csv."""
        name = self.unique(name)
        self.files[f"tables/{name}.tex"] = table.latex(caption, name)
        self.files[f"tables/{name}.csv"] = table.csv()
        return render(
            "table.html",
            name=name,
            table=table,
            links=[("LaTeX", f"tables/{name}.tex"), ("CSV", f"tables/{name}.csv")],
            caption=caption,
            label=label,
            commands=commands,
        )

    def page(self, name: str, template: str, **context: object) -> None:
        self.files[name] = render(template, **context)

    def publish(self, folder: Path) -> None:
        shares = [list(self._pdfs)[i::_CORES] for i in range(min(_CORES, len(self._pdfs)))]
        drawn = self._workers.map(gnuplot.draw_pdfs, ([self._pdfs[n] for n in s] for s in shares))
        pdfs = {name: pdf for share, own in zip(shares, drawn) for name, pdf in zip(share, own)}
        files.publish(folder, {**pdfs, **self.files})
