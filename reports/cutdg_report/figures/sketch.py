"""A sketch of a mesh: its background cells, cut pieces and penalised faces."""

import math

from ..plot import BLACK, COLOURS, GREY, Axis, Label, Math, Plot, Series
from ..results import Json
from ..sections import Panel, SectionError
from .style import kept

_MOST_LABELLED, _MOST_DRAWN = 12, 400  # elements
_CUT, _PENALTY = COLOURS[1], COLOURS[0]


def _strokes(ends: list[tuple[float, float, float, float]], colour: str, size: float = 1,
             dash: int = 0) -> list[Series]:
    return [Series([x0, x1], [y0, y1], colour=colour, dash=dash, size=size)
            for x0, y0, x1, y1 in ends]


def _symbol(subscript: str) -> Math:
    return Math(f"{{/:Italic x}}_{{{subscript}}}")


def _faces(mesh: Json) -> tuple[list[float], float]:
    """The faces of the background mesh, which overhangs the domain at a boundary cut, and h."""
    sizes = mesh["size"]
    widest = sizes.index(max(sizes))
    h = (mesh["right"][widest] - mesh["left"][widest]) / sizes[widest]
    # A piece at the left end is a boundary cut, unless the next piece completes its cell.
    first, second = [*sizes, 0][:2]
    whole = second < 1 and abs(first + second - 1) < 1e-12
    start = mesh["left"][0] - (0 if whole else (1 - first) * h)
    faces = [start + j * h for j in range(math.ceil((mesh["right"][-1] - start) / h - 1e-9) + 1)]
    return faces, h


def _names(mesh: Json, faces: list[float], cuts: list[float]) -> list[Label]:
    labels = [Label(x, -0.42, _symbol(f"{2 * j + 1}/2")) for j, x in enumerate(faces)]
    labels += [Label(x, 0.78, _symbol("{/:Italic p}"), _CUT) for x in cuts]
    for left, right, size in zip(mesh["left"], mesh["right"], mesh["size"]):
        length = "" if size == 1 else "α" if size <= 0.5 else "(1−α)"
        labels.append(Label((left + right) / 2, 0.3, Math(length + "{/:Italic h}"),
                            BLACK if size == 1 else _CUT))
    return labels


def mesh(panel: Panel) -> Plot:
    plot = Plot(y=Axis(low=-1.35, high=1.5), width=760, height=150, frame=False)
    for data, _, _ in list(kept(panel, "mesh"))[:1]:
        if len(data["size"]) > _MOST_DRAWN:
            raise SectionError(f"a sketch shows at most {_MOST_DRAWN} elements")
        _sketch(plot, data)
    return plot


def _sketch(plot: Plot, mesh: Json) -> None:
    faces, h = _faces(mesh)
    start, end = mesh["left"][0], mesh["right"][-1]
    elements = list(zip(mesh["left"], mesh["right"], mesh["size"], mesh["tied_right"]))
    inner = [left for left, *_ in elements[1:]]
    cuts = [x for x in inner if abs((x - faces[0]) / h - round((x - faces[0]) / h)) > 1e-6]
    tied = [right for _, right, _, is_tied in elements if is_tied]

    series = _strokes([(faces[0], 0, faces[-1], 0)], GREY, 1.3, dash=2)
    series += _strokes([(start, 0, end, 0)], BLACK, 1.6)
    series += _strokes([(a, 0, b, 0) for a, b, size, _ in elements if size < 1], _CUT, 2.6)
    series += _strokes([(x, -0.17, x, 0.17) for x in faces], BLACK)
    series += _strokes([(x, -0.17, x, 0.58) for x in cuts], _CUT)
    series += _strokes([(x, 0, x, 1.05) for x in (start, end)], GREY, 0.7)
    series += [
        Series([start, end], [1.05, 1.05], style="arrows", colour=BLACK, size=0.7),
        Series([faces[0], faces[-1]], [-0.85, -0.85], style="arrows", colour=BLACK, size=0.7),
        Series([], [], "cut element", colour=_CUT, dash=0, size=2.6),
        Series(tied, [0] * len(tied), "face with ghost penalty", "points", _PENALTY, marker=3,
               size=1.7),
    ]
    labels = [
        Label((start + end) / 2, 1.28, "physical domain Ω"),
        Label((faces[0] + faces[-1]) / 2, -1.1, "background mesh"),
        Label(start, 1.28, _symbol("{/:Italic l}")),
        Label(end, 1.28, _symbol("{/:Italic r}")),
    ]
    margin = 0.04 * (faces[-1] - faces[0])
    plot.x = Axis(low=faces[0] - margin, high=faces[-1] + margin)
    plot.series = series
    plot.labels = labels + (_names(mesh, faces, cuts) if len(elements) <= _MOST_LABELLED else [])
