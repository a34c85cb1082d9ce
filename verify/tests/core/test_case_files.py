"""Case files as people save them give the clean file's result, or a message with the cause."""

import re

import pytest

CLEAN = """[case]
title = A café wave
law = advection
speed = -1
domain = -1,1
cells = 12
degree = 1
cut-at = 0.25
cut-size = 1e-4
initial = sin(pi*x)^2
exact = sin(pi*(x+t))^2
limiter = tvb
tvb-m = 2.5
cut-limiting = modified-literal
end = 0.125
"""


def values(pattern, text=CLEAN):
    return re.sub(r"= (.*)", pattern, text)


def swap(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


SAME = {
    **{name: CLEAN.encode(name) for name in
       ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")},
    "utf-16 with crlf": swap("\n", "\r\n").encode("utf-16"),
    "crlf": swap("\n", "\r\n"),
    "cr": swap("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "tabs": swap(" = ", "\t=\t"),
    "no spaces": swap(" = ", "="),
    "colons": swap(" = ", ": "),
    "non-breaking spaces": swap(" = ", "\u00a0=\u00a0"),
    "indented": swap("\n", "\n    "),
    "indented ever deeper": "".join(" " * i + x for i, x in enumerate(CLEAN.splitlines(True))),
    "blank lines and comments": "; top\n" + swap("\n", "  \n\n# a = b\n  ; [c]\n"),
    "capitals": CLEAN.upper(),
    "underscores": re.sub(r"(?<=[a-z])-(?=[a-z])", "_", CLEAN),
    "double quotes": values(r'= "\1"'),
    "single quotes": values(r"= '\1'"),
    "typographic quotes": values("= \u201c\\1\u201d"),
    "trailing ;": values(r"= \1 ; it's so"),
    "trailing #": values(r"= \1 # 0,5"),
    "trailing ; with no space": values(r"= \1;"),
    "quotes and a comment": values(r'= "\1" ; "so"'),
    "a comment on the head": swap("[case]", "[ Case ] ; mine"),
    "a long formula": swap("^2\nexact", "^2" + " + 0*x" * 2000 + "\nexact"),
    "a formula on two lines": swap("sin(pi*x)^2", "sin(pi*x) ; first\n    ^2"),
    "a backslash": swap("sin(pi*x)^2", "sin(pi*x) \\\n^2"),
    "fortran": swap("1e-4", "1D-4"),
    "stars": swap("^", "**"),
    "unicode": swap("-1", "\u22121").replace("pi", "\u03c0").replace("1e-4", "1e\u22124"),
    "formulas for numbers": swap("0.125", "1/8").replace("= 12", "= 12.0"),
    "brackets": swap("-1,1", "[-1, 1]"),
    "parentheses": swap("-1,1", "(-1, (3-1)/2)"),
    "a format": CLEAN + "format = 1\n",
}


def saved(folder, content):
    path = folder / "mine.ini"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def numbers(result):
    return {key: value for key, value in result.items() if key != "seconds"}


@pytest.fixture(scope="module")
def clean(cutdg_json):
    flags = [f"--{line.replace(' = ', '=')}" for line in CLEAN.splitlines()[2:]]
    return numbers(cutdg_json("run", *flags))


@pytest.mark.parametrize("name", SAME)
def test_a_respelt_file_gives_the_result_of_the_flags(cutdg_json, tmp_path, clean, name):
    assert numbers(cutdg_json("run", saved(tmp_path, SAME[name]))) == clean


def test_a_file_may_come_through_a_pipe(cutdg_json, clean):
    assert numbers(cutdg_json("run", "/dev/stdin", input=CLEAN)) == clean


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
def test_a_title_keeps_its_letters(cutdg_json, tmp_path, encoding):
    results = cutdg_json("verify", saved(tmp_path, CLEAN.encode(encoding)))
    assert results["cases"][0]["title"] == "A café wave"


@pytest.mark.parametrize("title, encoding, noted", [
    ("Größe", "latin-1", False), ("Волна", "utf-8", False), ("Волна", "utf-16", False),
    ("Волна", "cp1251", True), ("激波管", "gbk", True)])
def test_another_code_page_gets_a_note(cutdg, tmp_path, title, encoding, noted):
    done = cutdg("run", saved(tmp_path, swap("A café wave", title).encode(encoding)))
    assert ("mine.ini:2: this is not UTF-8" in done.stderr) == noted


def test_flags_win_and_none_takes_back(cutdg_json, tmp_path):
    result = cutdg_json("run", "--degree", 3, saved(tmp_path, CLEAN), "--cut-at", "none")
    assert result["unknowns"] == 48


@pytest.mark.parametrize("old, new, line, cause", [
    ("cut-size", "cutsize", 9, "the nearest known key is 'cut-size'"),
    ("title", "titel", 2, "the nearest known key is 'title'"),
    ("title", "name", 2, "the nearest known key is 'title'"),
    ("end = ", "end-time = ", 15, "the nearest known key is 'end'"),
    ("[case]", "[csae]", 1, "the nearest known one is [case]"),
    ("[case]", "[case", 1, "'[kind]'"),
    ("[case]\n", "", 1, "starts with [case]"),
    ("0.125", "0,125", 15, "decimal comma"),
    ("0.25", "0,25", 8, "decimal comma"),
    ("1e-4", "1,5e-4", 9, "decimal comma"),
    ("-1,1", "-1,5,1,5", 5, "decimal comma"),
    ("sin(pi*x)^2", "0,5*sin(pi*x)", 10, "decimal comma"),
    ("= 12", "= 1,000", 6, "thousands separator"),
    ("= 12", "= 1,280", 6, "thousands separator"),
    ("= 12", "= 12;24;48", 6, "a semicolon starts a comment"),
    ("= 12", "= 12 24 48", 6, "commas between them"),
    ("-1,1", "-1,5; 1,5", 5, "a semicolon starts a comment"),
    ("sin(pi*x)^2", "sin(pi*x);a wave\n    + 1", 10, "hide the lines that follow"),
    ("end = 0.125", "measure = spectrum", 15, "belongs in a section [run NAME]"),
    ("= 12", "= 1.000", 6, "thousands separator"),
    ("end = 0.125", "end = 0.125\nCUT_AT = 0.5", 16, "repeated key 'cut-at': line 8"),
    ("end = 0.125", "[case]", 15, "repeated section [case]: line 1"),
    ("degree = 1", "degree =", 7, "the value is missing"),
    ("degree = 1", "degree 1", 7, "expected 'key = value'"),
    ("degree = 1", "degree = 1 2", 7, "not a number"),
    ("0.25", "4", 8, "outside the domain"),
    ("sin(pi*x)^2", "sqrt(x)", 10, "not finite"),
    ("law = advection", "format = 2", 3, "newer"),
])
def test_an_error_gives_file_line_and_cause(refusal, tmp_path, old, new, line, cause):
    message = refusal("run", saved(tmp_path, CLEAN.replace(old, new, 1)))
    assert f"mine.ini:{line}: " in message and cause in message


@pytest.mark.parametrize("content, cause", [
    (b"", "no [case]"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    (CLEAN.encode("utf-16")[:-1], "damaged"),
])
def test_what_is_no_case_file(refusal, tmp_path, content, cause):
    assert cause in refusal("run", saved(tmp_path, content))


@pytest.mark.parametrize("section", ["", "[run a]\n"])
@pytest.mark.parametrize("name", ["mine.c", "./mine.so", "tvb + mine.c", '"mine.c"', "MINE.C",
                                  "Mine.So+tvb"])
def test_a_file_cannot_name_a_plug_in(cutdg, refusal, tmp_path, section, name):
    cutdg("limiter", "--new", "mine.c", cwd=tmp_path)
    message = refusal("run", saved(tmp_path, f"[case]\n{section}limiter = {name}\n"), cwd=tmp_path)
    assert "--limiter" in message
