"""Seeing and taking the solution: --plot, --samples, --modes, --times and --points."""

import csv
import os
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.polynomial import legendre

WAVE = ("--exact", "sin(pi*(x - t))")
SHOCK = ("--law", "burgers", "--initial", "sin(pi*x)", "--exact", "entropy", "--limiter", "tvb")


def columns(text):
    header, *rows = csv.reader(text.splitlines())
    return dict(zip(header, np.array(rows, dtype=float).T))


@pytest.fixture
def table(cutdg):
    return lambda *flags: columns(cutdg("run", *flags, "-").stdout)


@pytest.fixture
def plotted(cutdg, tmp_path):
    """The lines of text in the picture that a command draws."""

    def plot(*words):
        cutdg(*words, "--plot", tmp_path / "u.svg")
        lines = ElementTree.parse(tmp_path / "u.svg").iterfind(".//{*}text")
        return ["".join(line.itertext()).strip() for line in lines]

    return plot


def test_samples_are_at_the_end_and_at_a_few_points_an_element(table):
    found = table(*WAVE, "--cells", 20, "--cut-at", 0.5, "--end", 0.3, "--samples")
    assert list(found) == ["t", "x", "u", "exact"] and len(found["x"]) == 21 * 4
    assert set(found["t"]) == {0.3} and all(np.diff(found["x"]) > 0)
    assert found["exact"] == pytest.approx(np.sin(np.pi * (found["x"] - 0.3)), abs=1e-14)
    assert found["u"] == pytest.approx(found["exact"], abs=1e-3)
    assert list(table("--initial", "x", "--samples")) == ["t", "x", "u"]


def test_samples_land_on_each_time_and_point(table):
    # The scheme holds x - t exactly, so a sample that missed its time would show by how much.
    found = table("--exact", "x - t", "--boundary", "open", "--left", "-t", "--cut-at", 0.7,
                  "--end", 3, "--times", "2,1/3,0,1e-9,3,2", "--points", "2,0,1,0.71", "--samples")
    assert list(found["t"]) == [t for t in (0, 1e-9, 1 / 3, 2, 3) for _ in range(4)]
    assert list(found["x"]) == [2, 0, 1, 0.71] * 5
    assert found["u"] == pytest.approx(found["x"] - found["t"], abs=1e-12)


def test_the_first_time_is_what_a_run_to_it_gives(table):
    early = table(*SHOCK, "--end", 0.4321, "--samples")
    both = table(*SHOCK, "--times", "0.4321,0.9", "--samples")
    count = len(early["t"])
    assert list(both["u"][:count]) == list(early["u"])
    assert both["exact"][:count] == pytest.approx(early["exact"], abs=1e-9)


def test_a_face_belongs_to_the_element_on_its_right(table):
    found = table("--degree", 0, "--cells", 2, "--initial-modes", "3, 5", "--end", 0,
                  "--points", "0,0.999,1,2", "--samples")
    assert list(found["u"]) == [3, 3, 5, 5]


def test_the_modes_give_the_samples(table):
    flags = (*SHOCK, "--cells", 9, "--degree", 3, "--cut-at", 1.2, "--times", "0.2,0.5")
    modes, samples = table(*flags, "--modes"), table(*flags, "--samples")
    assert list(modes) == ["t", "left", "right", "u_0", "u_1", "u_2", "u_3"]
    rebuilt = legendre.legval(np.linspace(-0.8, 0.8, 5), [modes[f"u_{k}"] for k in range(4)])
    assert rebuilt.ravel() == pytest.approx(samples["u"], abs=1e-14)


@pytest.mark.parametrize("flags, cause", [
    ("--times 2 --samples u.csv", "2 is outside the run, from t = 0 to 1"),
    ("--times=-1 --samples u.csv", "-1 is outside the run"),
    ("--times 0.5 --steps 3 --samples u.csv", "outside the run"),
    ("--times 0.1,,0.2 --samples u.csv", "--times: a number is missing"),
    ("--times nan --modes u.csv", "not a finite number"),
    ("--points 2.5 --samples u.csv", "2.5 is outside the domain, from 0 to 2"),
    ("--times 0.5", "--times needs"),
    ("--points 1 --plot u.png", "--points needs --samples"),
    ("--samples u.csv --modes u.csv", "the same file"),
    ("--samples - --csv /dev/stdout", "the same file"),
    ("--plot u.jpg", "must end in .png, .svg or .pdf"),
])
def test_what_makes_no_sense_is_refused(refusal, tmp_path, flags, cause):
    assert cause in refusal("run", *flags.split(), cwd=tmp_path)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("command, option", [
    ("run", "--samples"), ("run", "--modes"), ("run", "--plot"), ("converge", "--plot"),
])
def test_an_unwritable_file_is_refused_before_the_run(refusal, tmp_path, command, option):
    assert "cannot write" in refusal(command, "--end", 5e5, option, tmp_path / "no/u.png", status=3)


def test_missing_gnuplot_is_named_before_the_run(refusal, tmp_path):
    (tmp_path / "python3").symlink_to(shutil.which("python3"))
    assert "install gnuplot" in refusal("run", "--end", 4e6, "--plot", tmp_path / "u.png", status=3,
                                        env={"PATH": tmp_path})
    assert os.listdir(tmp_path) == ["python3"]


def test_a_run_that_diverges_leaves_the_files_as_they_were(cutdg, tmp_path):
    for name in ("u.csv", "u.png"):
        (tmp_path / name).write_text("earlier")
    done = cutdg("run", "--cfl", 3, "--end", 50, "--times", "0,50", "--samples", "u.csv",
                 "--plot", "u.png", cwd=tmp_path, status=1)
    assert "no file was written" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"] * 2


def test_a_reader_that_leaves_early_is_no_error():
    command = [os.environ["CUTDG"], "run", "--cells", "3000", "--end", "0", "--samples", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"t,x,u,exact\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("name, start", [("u.PNG", b"\x89PNG"), ("it's $u.pdf", b"%PDF")])
def test_the_ending_picks_the_format(cutdg, tmp_path, name, start):
    cutdg("run", "--plot", name, cwd=tmp_path)
    assert os.listdir(tmp_path) == [name] and (tmp_path / name).read_bytes().startswith(start)


def test_a_plot_names_its_times_and_marks(plotted):
    lines = plotted("run", *SHOCK, "--times", "0.2,0.8", "--cut-at", 0.5)
    assert {"t = 0.2", "t = 0.8", "exact, t = 0.2", "exact, t = 0.8", "cut cells",
            "troubled cells"} <= set(lines)
    assert not {"cut cells", "troubled cells"} & set(plotted("run"))


def test_converge_and_spectrum_draw_and_print_as_without(plotted, cutdg_json, tmp_path):
    assert "L²: 2.00" in plotted("converge", "--degree", 1, "--cells", "80,160")
    assert {"eigenvalues", "SSP-RK3"} <= set(plotted("spectrum", "--cells", 6))
    assert cutdg_json("spectrum", "--plot", tmp_path / "u.svg") == cutdg_json("spectrum")


def test_the_picture_of_a_large_mesh_is_small_and_keeps_a_spike_of_one_cell(plotted, tmp_path):
    lines = plotted("run", "--cells", 200000, "--degree", 0, "--steps", 0,
                    "--initial", "sin(1e5*x) + 99*(x > 1.2)*(x < 1.20001)")
    assert "100" in lines and (tmp_path / "u.svg").stat().st_size < 1e5


@pytest.mark.parametrize("text, exact", [
    ("sin(88*pi*x)", lambda x: np.sin(88 * np.pi * x)),  # 0 at each of the mesh's samples
    ("exp(-1e6*(x - 0.777)^2)", lambda x: np.exp(-1e6 * (x - 0.777) ** 2)),
])
def test_the_exact_curve_is_not_fooled_by_the_mesh(cutdg_json, text, exact):
    curve = cutdg_json("run", "--exact", text, "--cells", 4, "--end", 0,
                       "--keep", "profile")["profile"]["curve"]
    x = np.linspace(0, 2, 100003)
    assert abs(np.interp(x, curve["x"], curve["exact"]) - exact(x)).max() < 0.02


def test_an_exact_curve_too_fast_to_follow_fills_its_envelope(cutdg_json):
    curve = cutdg_json("run", "--exact", "sin(16384*pi*x)", "--cells", 4, "--end", 0,
                       "--keep", "profile")["profile"]["curve"]
    for part in np.array_split(curve["exact"], 50):
        assert part.min() < -0.95 and part.max() > 0.95


def test_a_series_that_is_not_shown_is_said(cutdg):
    assert "--json" in cutdg("run", "--keep", "profile").stderr
    assert cutdg("run", "--keep", "profile", "--json").stderr == ""
