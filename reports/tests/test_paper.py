"""The report on all cases, as a browser shows it and as the paper's source loads it."""

import csv
import html
import json
import os
import re
import shutil
import subprocess

import pytest

# Measures each figure once the browser has laid the report out.
INSPECTOR = """<!DOCTYPE html><meta charset="utf-8"><pre></pre>
<iframe src="out/index.html" width="1300" height="900" onload="
  const visible = (element) => {
    const box = element.getBoundingClientRect();
    return Math.max(box.width, box.height) > 20;
  };
  const panel = (svg) => ({
    visible: visible(svg),
    curves: [...svg.querySelectorAll('g.layer')].filter(visible).length,
    clipped: [...svg.querySelectorAll('text')].filter((text) => {
      const inner = text.getBoundingClientRect(), outer = svg.getBoundingClientRect();
      return inner.width > 0 && (inner.left < outer.left - 2 || inner.right > outer.right + 2);
    }).map((text) => text.textContent),
  });
  const page = this.contentDocument;
  document.querySelector('pre').textContent = JSON.stringify({
    verdict: page.querySelector('#verdict').innerText,
    labels: [...page.querySelectorAll('figcaption b')].map((label) => label.textContent),
    panels: Object.fromEntries([...page.querySelectorAll('figure.plot')].map(
      (figure) => [figure.id, [...figure.querySelectorAll('svg')].map(panel)])),
    fetched: page.querySelectorAll('[src], link, script').length,
  });
"></iframe>"""


@pytest.fixture(scope="module")
def out(cutdg, tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper") / "out"
    cutdg("verify", "--out", folder, status=None)  # each case has a test of its own
    cutdg("report", folder)
    return folder


@pytest.fixture(scope="module")
def shown(out):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    assert browser, "this test needs Chromium on PATH"
    inspector = out.parent / "inspector.html"
    inspector.write_text(INSPECTOR)
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--allow-file-access-from-files", f"--user-data-dir={out.parent / 'profile'}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without it
    done = subprocess.run([browser, *flags, "--dump-dom", inspector.as_uri()],
                          capture_output=True, encoding="utf-8", timeout=300, check=True)
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", done.stdout, re.DOTALL)[1]))


def test_the_page_stands_alone_and_opens_with_the_verdict(shown, out):
    failed = json.loads((out / "results.json").read_text(encoding="utf-8"))["summary"]["fail"]
    assert shown["verdict"].startswith(f"{failed} of " if failed else "Every check holds")
    assert shown["fetched"] == 0


def test_every_table_and_figure_of_the_paper_is_there_in_order(shown):
    numbered = [label[:-1] for label in shown["labels"] if re.fullmatch(r"\w+ \d+\.", label)]
    assert numbered == [
        "Figure 1", "Figure 2", "Table 1", "Table 2", *(f"Figure {n}" for n in range(3, 11)),
        "Table 3",
    ]


def test_every_figure_is_drawn(shown, out):
    cases = json.loads((out / "results.json").read_text(encoding="utf-8"))["cases"]
    asked = {f"{case['name']}-{figure['name']}" for case in cases for figure in case["figures"]}
    assert len(asked) >= 10 and asked <= set(shown["panels"])
    for name, panels in shown["panels"].items():
        assert panels, name
        for panel in panels:
            assert panel["visible"] and panel["curves"] > 0 and not panel["clipped"], (name, panel)
    pdfs = list(out.glob("figures/*.pdf"))
    assert len(pdfs) == sum(map(len, shown["panels"].values()))
    assert all(pdf.read_bytes().startswith(b"%PDF") for pdf in pdfs)


@pytest.mark.parametrize(
    "name, level, p2_error",
    [
        ("Linear_Minus4_error_boundarycut.dat", 0, 1.0437e-5),
        ("Burgers_cutmorecells_Minus4_error_Nover4.dat", -1, 5.187e-8),
    ],
)
def test_the_data_files_are_those_that_the_paper_loads(out, name, level, p2_error):
    rows = list(csv.DictReader((out / name).read_text().splitlines(), delimiter=" "))
    assert list(rows[0]) == ["h", *(f"P{r}_{norm}" for r in range(4) for norm in ("L2", "Linf"))]
    assert [round(2 / float(row["h"]), -1) for row in rows] == [40, 80, 160, 320, 640]
    assert float(rows[level]["P2_L2"]) == pytest.approx(p2_error, rel=1e-3)


def test_a_table_has_print_beside_measured(out):
    latex = (out / "tables/paper-unstabilised-spectra.tex").read_text()
    assert r"$-9.3838$" in latex and r"(1.24E+10)\dag{}" in latex
    with open(out / "tables/paper-uniform-spectra.csv", encoding="utf-8") as table:
        p2 = list(csv.DictReader(table))[2]
    assert (float(p2["κ(M)"]), p2["κ(M) in print"]) == (pytest.approx(11.25), "11.3")
