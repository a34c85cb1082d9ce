"""cutdg manufacture."""

import re

import pytest
from gating import checks_of

WAVE = ["--law", "burgers", "--exact", "sin(pi*(x-t))+2", "--domain", "0,2"]


@pytest.fixture
def made(cutdg, tmp_path):
    def make(*flags, status=0):
        case = tmp_path / "made.ini"
        case.write_text(cutdg("manufacture", *flags, status=status).stdout, encoding="utf-8")
        return case

    return make


@pytest.mark.parametrize(
    "flags, boundary",
    [
        (WAVE, "periodic"),
        ([*WAVE, "--boundary", "open", "--degree", 3, "--boundary-cut", 1e-8], "open"),
        ([*WAVE, "--degree", 0], "periodic"),
        ([*WAVE, "--degree", 5, "--cut-at", 1], "periodic"),
        ([*WAVE, "--degree", 3, "--stepper", "ssprk3"], "periodic"),
        (["--law", "burgers", "--exact", "exp(-t)*sin(pi*x)"], "periodic"),
        (["--law", "burgers", "--exact", "x/(t-1)", "--domain", "1,2"], "open"),
        (["--law", "burgers", "--exact", "(3+sin(pi*(x-t)))/50", "--cut-at", 1], "periodic"),
        (["--speed=-2", "--exact", "exp(x)*cos(3*t)", "--domain=-1,0.5"], "open"),
        (["--exact", "1 + 0.5*SIN(π*(x − t))\n**2"], "periodic"),
        (["--exact", "x*x-t", "--domain", "0,1"], "open"),
        (["--law", "buckley-leverett", "--exact", "0.5+0.2*sin(pi*(x-t))"], "periodic"),
        (["--law", "burgers", "--exact", "cbrt(-1.2345)*sin(pi*(x-t))"], "periodic"),
        (["--flux-function", "u^3+exp(u)", "--exact", "atan(x-t)", "--degree", 1], "open"),
    ],
)
def test_the_printed_case_passes(cutdg, made, flags, boundary):
    case = made(*flags)
    assert f"boundary = {boundary}\n" in case.read_text(encoding="utf-8")
    assert "warning" not in cutdg("verify", case).stdout


GAS = ["--law", "euler", "--exact-density", "2+sin(pi*(x-t))/2",
       "--exact-velocity", "cos(pi*x+t)/3", "--exact-pressure", "1+sin(pi*x)*cos(t)/4"]
WATER = ["--law", "shallow-water", "--exact-depth", "1+cos(pi*x)*sin(3*t+1)/5",
         "--exact-velocity", "sin(pi*x)*cos(t)/2"]
SOUND = ["--law", "acoustics", "--exact-pressure", "sin(pi*x-t)", "--exact-velocity", "cos(pi*x)*t"]
LAYERS = ["--speed", "x<0.9 ? 2 : 1", "--interface", 0.9]


@pytest.mark.parametrize(
    "flags, boundary",
    [
        (["--speed", "2+sin(pi*x)*cos(t)", "--exact", "sin(pi*(x-t))", "--cut-at", 1], "periodic"),
        (["--speed", "1+x", "--exact", "sin(pi*(x-t))"], "open"),
        (["--flux-function", "(2+cos(pi*x))*u^2/2+t*u", "--exact", "2+sin(pi*(x-t))"], "periodic"),
        (["--source", "u*(1-u)", "--exact", "0.5+0.3*sin(pi*(x+t))"], "periodic"),
        ([*LAYERS, "--exact", "(x<0.9 ? 1 : 2)*cos(3*x-t)"], "open"),
        ([*GAS, "--gas-gamma", "5/3", "--flux", "hllc", "--cut-at", 1], "periodic"),
        ([*WATER, "--boundary", "wall", "--source-discharge", "-discharge*velocity"], "wall"),
        ([*SOUND, "--medium-density", "1+x", "--medium-speed", "2-x/2", "--flux", "hll"], "open"),
    ],
)
def test_general_laws_and_systems(cutdg_json, made, flags, boundary):
    case = made(*flags)
    assert f"boundary = {boundary}\n" in case.read_text(encoding="utf-8")
    orders = [check["measured"] for check in checks_of(cutdg_json("verify", case), name="order")]
    variables = sum(str(flag).startswith("--exact") for flag in flags)
    assert orders == pytest.approx([3] * variables, abs=0.3)


def flags_of(text):
    return [f"--{setting}" for setting in text.split()]


TYPED = {
    "gas": """conserved=rho,m,en define-v=m/rho define-p=0.4*(en-m*v/2) flux-rho=m flux-m=m*v+p
        flux-en=(en+p)*v variables=rho,v,p conserved-m=rho*v conserved-en=p/0.4+rho*v^2/2
        max-speed=abs(v)+sqrt(1.4*p/rho) exact-rho=2+sin(pi*(x-t))/2 exact-v=cos(pi*x+t)/3
        exact-p=1+sin(pi*x)*cos(t)/4""",
    "p-system": """conserved=v,u define-p=v^-1.4 flux-v=-u flux-u=p source-u=-u*p
        exact-v=2+sin(pi*(x-t))/2 exact-u=cos(pi*x+t)/3""",
    "in x and t": """conserved=a,b define-c=2+sin(x)*cos(t) flux-a=c*b flux-b=a+x*b^2/8
        exact-a=exp(-t)*cos(2*x) exact-b=sin(3*x-t)""",
    "mhd": """conserved=rho,mx,my,mz,by,bz,en variables=rho,u,v,w,by,bz,p
        define-gamma=5/3 define-bx=0.75 define-u=mx/rho define-v=my/rho define-w=mz/rho
        define-pm=(bx^2+by^2+bz^2)/2 define-p=(gamma-1)*(en-(mx*u+my*v+mz*w)/2-pm)
        conserved-mx=rho*u conserved-my=rho*v conserved-mz=rho*w
        conserved-en=p/(gamma-1)+rho*(u^2+v^2+w^2)/2+pm
        flux-rho=mx flux-mx=mx*u+p+pm-bx^2 flux-my=my*u-bx*by flux-mz=mz*u-bx*bz
        flux-by=by*u-bx*v flux-bz=bz*u-bx*w flux-en=(en+p+pm)*u-bx*(bx*u+by*v+bz*w)
        max-speed=abs(u)+sqrt((gamma*p+2*pm)/rho)
        exact-rho=2+0.3*sin(pi*(x-t)) exact-u=0.2*cos(pi*x+t) exact-v=0.3*sin(pi*x-2*t)
        exact-w=0.1*cos(pi*(x+t)) exact-by=1+0.2*sin(pi*x)*cos(t) exact-bz=0.4*cos(pi*x-t)
        exact-p=1+0.2*sin(pi*x+t) end=0.2""",
}


@pytest.mark.parametrize("name", TYPED)
def test_typed_systems(cutdg_json, made, name):
    case = made(*flags_of(TYPED[name]), "--cut-at", 1)
    orders = [check["measured"] for check in checks_of(cutdg_json("verify", case), name="order")]
    assert orders == pytest.approx([3] * TYPED[name].count("exact-"), abs=0.3)


def test_a_source_in_u_is_kept(cutdg_json):
    result = cutdg_json("manufacture", "--source", "-u", "--exact", "exp(-t)*sin(pi*x)")
    assert result["settings"]["source"] == "(-u) + (pi*exp(-t)*cos(pi*x))"


@pytest.mark.parametrize("flags", [
    ["--speed", 1e-12, "--exact", "sin(pi*(x-1e-12*t))"],
    ["--speed", 1e12, "--exact", "sin(pi*(x-1e12*t))"],
    ["--law", "burgers", "--exact", "1e-9*(2+sin(pi*(x-1e-9*t)))"],
])
def test_the_case_trips_at_any_scale(cutdg, made, flags):
    case = made(*flags)
    cutdg("verify", case)
    cutdg("verify", case, "--stepper", "euler", status=1)


def test_an_end_after_whole_periods(cutdg, cutdg_json, made):
    case = made("--law", "burgers", "--exact", "sin(2*pi*t)*(2+cos(pi*x))", "--end", 4)
    data = cutdg_json("run", case, "--cells", 10)["data"]
    assert [data["min"], data["max"]] == pytest.approx([-3, 3], abs=1e-2)
    cutdg("verify", case, "--limiter", "tvb", status=1)


def test_the_case_fails_a_scheme_that_loses_order(cutdg, made):
    done = cutdg("verify", made(*WAVE), "--limiter", "tvb", status=1)
    assert "order.l2" in done.stdout and "not in the scheme" not in done.stdout


def test_a_case_that_would_fail_is_printed_with_the_cause(cutdg):
    done = cutdg("manufacture", "--exact", "abs(sin(pi*(x-t)))", "--cells", "20,40,80", status=1)
    assert "[check order]" in done.stdout and "kink" in done.stderr


def test_json_holds_the_case_and_its_settings(cutdg_json):
    result = cutdg_json("manufacture", "--exact", "t*sin(pi*x)")
    assert result["settings"]["source"] == "sin(pi*x) + pi*t*cos(pi*x)"
    assert f"source = {result['settings']['source']}\n" in result["case"]
    assert result["order"] == pytest.approx(3, abs=0.15)


@pytest.mark.parametrize(
    "flags, cause",
    [
        ([], "--exact"),
        (["--exact", "entropy"], "formula"),
        (["--exact", "x", "--source", "1"], "leave out --source"),
        (["--exact", "x", "--law", "custom"], "flux-function"),
        (["--exact", "x-t", "--boundary", "periodic"], "not periodic"),
        (["--exact", "x<1+2*t"], "Rankine-Hugoniot"),
        (GAS[:-2], "--exact-pressure"),
        ([*GAS, "--source-energy", "x"], "leave out --source-energy"),
        ([*GAS, "--initial-density", "1"], "leave out --initial-density"),
        ([*LAYERS, "--exact", "cos(3*x-t)"], "interface"),
        (["--exact", "log(x-1)"], "not finite"),
        (["--exact", "x+t*9^9^9"], "not finite"),
        (["--exact", "sin(" * 99 + "x" + ")" * 99], "19000 characters"),
        (["--exact", "__import__('os').mkdir('ran')"], "unknown function"),
        (["--exact", "x", "--flux-function", "u.func"], "in the formula"),
    ],
)
def test_bad_input_is_refused_with_its_cause(cutdg, tmp_path, flags, cause):
    done = cutdg("manufacture", *flags, status=2, cwd=tmp_path)
    assert cause in done.stderr and not done.stdout
    assert not list(tmp_path.iterdir())


def test_the_command_needs_no_python(cutdg):
    cutdg("manufacture", *WAVE, env={"CUTDG_PYTHON": "/bin/false"})


def sources(cutdg_json, *flags):
    """From one short trial, whatever order that shows."""
    quick = ["--domain", "0,1", "--boundary", "open", "--end", 0.3, "--cells", "4,8", "--degree", 0]
    settings = cutdg_json("manufacture", *quick, *flags, status=None)["settings"]
    return {key: value for key, value in settings.items() if key.startswith("source")}


@pytest.mark.parametrize("flags", [
    ["--speed", 0.3, "--exact", "sin(x-0.3*t)*cos(x-0.3*t)*exp(x-0.3*t)"],
    ["--law", "burgers", "--exact", "x/(t-1)"],
    ["--speed", "2+sin(pi*x)", "--exact", "1/(2+sin(pi*x))"],
    ["--law", "euler", "--exact-density", "1+0.2*sin(pi*(x-0.7*t))", "--exact-velocity", 0.7,
     "--exact-pressure", 1],
])
def test_a_true_solution_gets_no_source(cutdg_json, flags):
    assert not sources(cutdg_json, *flags)


def test_a_source_is_finite_where_the_slope_is(cutdg_json):
    assert sources(cutdg_json, "--exact", "x*sqrt(x)") == {"source": "1.5*sqrt(x)"}


UNARY = "sin cos tan cot sec csc asin acos atan sinh cosh tanh sech asinh atanh exp log ln log2"
UNARY += " log10 sqrt cbrt erf erfc abs"
INNER = "(0.3+x/5+t*x/7)"
FORMULAS = [
    *(name + INNER for name in UNARY.split()),
    *(f"{name}({INNER}+1.25)*x" for name in "sign heaviside floor ceil round".split()),
    f"acosh(1+{INNER})",
    f"cbrt(-{INNER})+abs(-{INNER})",
    f"cbrt(-1.2345)*{INNER}+heaviside({INNER},0.5)*x",
    f"atan2({INNER},1+t)",
    f"pow({INNER},x)-2^-x^2+e^t",
    f"mod({INNER},2)+1.5e-3*x/t^0",
    f"min({INNER},x,0.5)+max(t,x)",
    "x>t&&t>=0||x<-1?(x-t)^2:if(x!=t,x-t,0)",
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_every_function_is_differentiated_as_it_is_evaluated(cutdg_json, formula):
    """The program holds the source against finite differences of the formula."""
    problem = ["run", "--law", "burgers", "--domain", "0,1", "--boundary", "open", "--end", 0.3]
    problem += ["--cells", 4, "--degree", 0]
    problem += [f"--{key}={formula}" for key in ("exact", "left", "right")]
    source = sources(cutdg_json, "--law", "burgers", f"--exact={formula}")["source"]
    assert "exact_fault" not in cutdg_json(*problem, f"--source={source}")
    assert "exact_fault" in cutdg_json(*problem, f"--source=1.0001*({source})")


def test_those_are_all_the_functions(cutdg):
    message = cutdg("run", "--initial", "nothing(x)", status=2).stderr
    known = set(message.split("known here: ")[1].strip().split(", "))
    assert known == set(re.findall(r"(\w+)\(", " ".join(FORMULAS)))
