"""A wrong `exact` or `source` is named before the scheme is blamed, and a right one never is."""

import shlex

import pytest

RIEMANN = "--law burgers --domain=-1,1 --boundary open"
WRONG = "--law burgers --exact sin(pi*(x-t))+2 --end 0.2"


@pytest.mark.parametrize(
    "flags, fault",
    [
        (WRONG, "does not satisfy the equation"),
        ("--exact sin(pi*(x+t))", "does not satisfy the equation"),
        ("--exact t*sin(pi*x) --source sin(pi*x)+3.1416*t*cos(pi*x)", "and 'source' do not"),
        ("--exact sin(pi*(x-t)) --initial cos(pi*x)", "does not start from 'initial'"),
        ("--exact sin(x-t)", "not periodic"),
        ("--exact (x-t>0.5)*(x-t<1.5)", "not periodic"),
        ("--exact sin(x-t) --boundary open", "the setting 'left'"),
        ("--exact sin(x-t) --boundary open --left sin(t)", "does not take the state 'left'"),
        ("--exact x<0.3+t/2 --boundary open", "Rankine-Hugoniot speed, 1"),
        (f"{RIEMANN} --exact x<0.9*t", "Rankine-Hugoniot speed, 0.5"),
        (f"{RIEMANN} --exact sign(x)", "entropy condition"),
        ("--law buckley-leverett --boundary open --exact x<0.5+t", "entropy condition"),
    ],
)
def test_a_wrong_solution_is_named(cutdg, flags, fault):
    done = cutdg("run", *shlex.split(flags), "--limiter", "tvb", "--degree", 1, "--json")
    assert fault in done.stderr and fault in done.stdout


@pytest.mark.parametrize(
    "flags",
    [
        "--exact 3",
        "--exact sin(pi*(x-t)) --end 0",
        "--exact sin(pi*(x-t)) --end 1e-9",
        "--exact sin(pi*(x-t)) --end 1000 --cells 2",
        "--exact sin(200*pi*(x-t))",
        "--exact 1e6+sin(pi*(x-t))",
        "--exact 1e-12*sin(pi*(x+3*t)) --speed=-3",
        "--exact sin(pi*(x-t)) --domain 1e6,1000002",
        "--exact sin(x-t) --domain 1e6,1000002 --boundary open --left sin(x-t)",
        "--exact sin(2e6*pi*(x-t)) --domain 0,1e-6 --end 1e-6",
        "--exact sin(pi*x) --speed 0 --boundary open",
        "--exact abs(mod(x-t,2)-1)",
        "--exact sqrt(max(0,1-9*(mod(x-t,2)-1)^2))",
        "--exact tanh(1e5*sin(pi*(x-t)))",
        "--exact exp(-200*(x-t-0.5)^2)",
        "--exact (mod(x-t,2)>0.1)*(mod(x-t,2)<0.5) --end 10",
        "--exact sin(x-t) --boundary open --left=-sin(t) --right 7",
        "--exact exp(-t)*(mod(x-t,2)<1) --source=-exp(-t)*(mod(x-t,2)<1)",
        f"{RIEMANN} --exact x<t/2 --end 3",
        f"{RIEMANN} --exact=-sign(x)",
        f"{RIEMANN} --exact max(-1,min(1,x/t)) --initial sign(x) --end 2",
        f"{RIEMANN} --initial (x>0)*(x<0.1) --exact (x>0)*(x<0.1+t/2)*min(1,x/t) --end 0.1",
        "--law burgers --domain=-1,1 --exact x/(1+t)",
        "--flux-function u^3 --domain=-1,4 --boundary open --initial=-sign(x)"
        " --exact x<0.75*t?1:-min(1,sqrt(x/(3*t)))",
    ],
)
def test_a_right_solution_is_left_alone(cutdg, flags):
    done = cutdg("run", *shlex.split(flags), "--degree", 0, "--json")
    # Two of the problems deserve a warning of another kind.
    due = {"--right 7": "right cannot be imposed", "--source=-exp(-t)*(mod": "source jumps at"}
    said = [text for flag, text in due.items() if flag in flags]
    assert len(done.stderr.splitlines()) == len(said) and all(text in done.stderr for text in said)
    assert "exact_fault" not in done.stdout


def test_converge_says_it_once(cutdg):
    done = cutdg("converge", *shlex.split(WRONG), "--cells", "10,20,40")
    assert done.stderr.count("does not satisfy the equation") == 1


def write_case(tmp_path, check):
    case = tmp_path / "wrong.ini"
    case.write_text(
        f"[case]\nlaw = burgers\nexact = sin(pi*(x-t))+2\nend = 0.2\n[check mine]\n{check}\n"
    )
    return case


def test_verify_names_it_before_the_failed_check(cutdg, tmp_path):
    case = write_case(tmp_path, "value = error.l2\nat-most = 1e-3")
    output = cutdg("verify", case, "--out", tmp_path, status=1).stdout
    assert output.index("does not satisfy the equation") < output.index("error.l2")
    assert "not in the scheme" in (tmp_path / "junit.xml").read_text()


def test_verify_only_warns_where_no_check_fails(cutdg, tmp_path):
    case = write_case(tmp_path, "value = mass.drift\nat-most = 1e-12")
    assert "does not satisfy the equation" in cutdg("verify", case).stdout
