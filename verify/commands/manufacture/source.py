"""Prints the forcing q_t + f_x - s that makes given functions solve equations, a line for each.

    source.py NAME=FORMULA... 'NAME:Q;F;S'...

A definition is a formula in x and t. An equation names its conserved quantity Q, which like F may
use the names defined; S may also use the names of the conserved quantities.
All come in the spelling of cutdg_formula_text. They are read token by token into SymPy objects, so
no text of the user's is ever evaluated as Python.
"""

import importlib
import re
import signal
import sys
from fractions import Fraction
from typing import Any, Callable, NoReturn

# SymPy's annotations are partial and differ between releases, so it is taken as untyped.
sympy: Any = importlib.import_module("sympy")
Function: Any = sympy.Function
StrPrinter: Any = sympy.StrPrinter
Expression = Any

BAD_INPUT = 2
MAX_EXPONENT = 1000
MAX_BITS = 4096
MAX_SECONDS = 30

TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\w+|[<>=!]=|&&|\|\||.")


class Refusal(Exception):
    """A formula that cannot be differentiated here."""


class Step(Function):  # type: ignore[misc]
    """Step(Symbol(template), *arguments) is piecewise constant, and prints as its template."""

    def _eval_derivative(self, _: Expression) -> Expression:
        return sympy.S.Zero


class Choice(Function):  # type: ignore[misc]
    """if(condition, then, otherwise)"""

    def _eval_derivative(self, variable: Expression) -> Expression:
        condition, then, otherwise = self.args
        return choose(condition, then.diff(variable), otherwise.diff(variable))


class RealCubeRoot(Function):  # type: ignore[misc]
    """Under the name cbrt, SymPy would evaluate it by mpmath's, which is complex below 0."""

    def fdiff(self, argindex: int = 1) -> Expression:
        return 1 / (3 * self**2)


class Printer(StrPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: Expression, order: object = None) -> list[Expression]:
        """x - t rather than -t + x."""
        return sorted(expr.as_ordered_terms(), key=lambda t: bool(t.could_extract_minus_sign()))

    def _print_Step(self, step: Expression) -> str:
        return str(step.args[0].name).format(*map(self._print, step.args[1:]))

    def _print_Choice(self, choice: Expression) -> str:
        return f"if({', '.join(map(self._print, choice.args))})"

    def _print_RealCubeRoot(self, root: Expression) -> str:
        return f"cbrt({self._print(root.args[0])})"

    def _print_Float(self, number: Expression) -> str:
        return repr(float(number))

    def _print_Exp1(self, _: Expression) -> str:
        return "e"


def step(template: str) -> Callable[..., Expression]:
    return lambda *arguments: Step(sympy.Symbol(template), *arguments)


def heaviside(*arguments: Expression) -> Expression:
    """It may be told its value at 0."""
    return step(f"heaviside({', '.join('{}' for _ in arguments)})")(*arguments)


def choose(condition: Expression, then: Expression, otherwise: Expression) -> Expression:
    return then if then == otherwise else Choice(condition, then, otherwise)


def extreme(relation: str) -> Callable[..., Expression]:
    def select(best: Expression, *others: Expression) -> Expression:
        for other in others:
            best = choose(step(f"({{}} {relation} {{}})")(best, other), best, other)
        return best

    return select


def power(base: Expression, exponent: Expression) -> Expression:
    """SymPy works out powers of numbers in full, as in 9^9^9 or (2*x)^(10^9)."""
    if exponent.is_Number and exponent.is_finite and abs(exponent) > MAX_EXPONENT:
        raise Refusal(f"an exponent is beyond the limit of {MAX_EXPONENT}")
    result = base**exponent
    if any(max(abs(n.p), n.q).bit_length() > MAX_BITS for n in result.atoms(sympy.Rational)):
        raise Refusal("a power is beyond the range of double precision")
    return result


SMOOTH = "sin cos tan cot sec csc asin acos atan atan2 sinh cosh tanh sech asinh acosh atanh"
FUNCTIONS: dict[str, Callable[..., Expression]] = {
    **{name: getattr(sympy, name) for name in f"{SMOOTH} exp log ln sqrt erf erfc".split()},
    **{name: step(name + "({})") for name in "sign floor ceil round".split()},
    "heaviside": heaviside,
    "log2": lambda a: sympy.log(a) / sympy.log(2),
    "log10": lambda a: sympy.log(a) / sympy.log(10),
    "cbrt": RealCubeRoot,
    "pow": power,
    "abs": lambda a: a * step("sign({})")(a),
    "mod": lambda a, b: a - b * step("floor({})")(a / b),
    "min": extreme("<"),
    "max": extreme(">"),
    "if": choose,
}

# Binary operators that group from the left, loosest first.
LEVELS: list[dict[str, Callable[..., Expression]]] = [
    {"||": step("({} || {})")},
    {"&&": step("({} && {})")},
    {relation: step(f"({{}} {relation} {{}})") for relation in "< <= > >= == !=".split()},
    {"+": lambda a, b: a + b, "-": lambda a, b: a - b},
    {"*": lambda a, b: a * b, "/": lambda a, b: a / b},
]


def number(text: str) -> Expression:
    """Short decimals become fractions, so that terms cancel exactly."""
    exact = Fraction(repr(float(text)))
    if exact.denominator <= 1000 and exact.numerator < 10**15:
        return sympy.Rational(exact.numerator, exact.denominator)
    return sympy.Float(float(text))


class Reader:
    """The grammar of formulas/syntax.c, for text that has passed it."""

    def __init__(self, text: str, **variables: Expression) -> None:
        self.tokens = ["", *reversed(TOKEN.findall(text))]
        self.names = {"pi": sympy.pi, "e": sympy.E, **variables}

    def accept(self, token: str) -> bool:
        found = bool(self.tokens[-1] == token)
        if found:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise Refusal(f"unexpected '{self.tokens[-1]}'")

    def formula(self) -> Expression:
        result = self.choice()
        self.expect("")
        return result

    def choice(self) -> Expression:
        condition = self.binary(0)
        if not self.accept("?"):
            return condition
        then = self.choice()
        self.expect(":")
        return choose(condition, then, self.choice())

    def binary(self, level: int) -> Expression:
        if level == len(LEVELS):
            return self.factor()
        result = self.binary(level + 1)
        while self.tokens[-1] in LEVELS[level]:
            result = LEVELS[level][self.tokens.pop()](result, self.binary(level + 1))
        return result

    def factor(self) -> Expression:
        if self.accept("-"):
            return -self.factor()
        base = self.operand()
        return power(base, self.factor()) if self.accept("^") else base

    def operand(self) -> Expression:
        token = self.tokens[-1]
        if token in self.names:
            return self.names[self.tokens.pop()]
        if re.match(r"\.?\d", token):
            return number(self.tokens.pop())
        function = FUNCTIONS[self.tokens.pop()] if token in FUNCTIONS else None
        self.expect("(")
        arguments = [self.choice()]
        while self.accept(","):
            arguments.append(self.choice())
        self.expect(")")
        return function(*arguments) if function else arguments[0]


def forcings(*arguments: str) -> list[str]:
    x, t = sympy.Symbol("x"), sympy.Symbol("t")
    definitions = dict(text.split("=", 1) for text in arguments if ";" not in text)
    equations = [text.replace(":", ";", 1).split(";") for text in arguments if ";" in text]
    known = {sympy.Symbol(name): Reader(text, x=x, t=t).formula()
             for name, text in definitions.items()}
    names = {symbol.name: symbol for symbol in (x, t, *known)}
    conserved = {name: Reader(text, **names).formula() for name, text, _, _ in equations}

    def slope(term: Expression, along: Expression) -> Expression:
        chain = (term.diff(name) * value.diff(along) for name, value in known.items())
        return term.diff(along) + sum(chain)

    residuals = (slope(conserved[name], t) + slope(Reader(flux, **names).formula(), x)
                 - Reader(source, **{**conserved, **names}).formula()
                 for name, _, flux, source in equations)
    return [written(residual.xreplace(known)) for residual in residuals]


def written(formula: Expression) -> str:
    formula = sympy.factor_terms(formula)
    if formula.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise Refusal("the derivative is not a real number")
    return str(Printer().doprint(formula)).replace("**", "^")


def give_up(*_: object) -> NoReturn:
    raise Refusal(f"SymPy did not finish in {MAX_SECONDS} s; simplify the formulas")


def main(arguments: list[str]) -> int:
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(MAX_SECONDS)
    sys.setrecursionlimit(2000)  # the reader takes eight frames for each of 100 parentheses
    try:
        print("\n".join(forcings(*arguments)))
        return 0
    except Refusal as refusal:
        cause = str(refusal)
    except (RecursionError, OverflowError, MemoryError, ValueError, ZeroDivisionError):
        cause = "the formulas are too large for SymPy; simplify them"
    print(f"cutdg: cannot derive the source: {cause}", file=sys.stderr)
    return BAD_INPUT


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
