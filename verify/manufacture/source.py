"""Prints the source s = u_t + f(u)_x of a manufactured solution: source.py U(x,t) F(u).

Both formulas come in the canonical spelling of verify/input/formula_syntax.h. They are read token
by token into SymPy objects, so no text of the user's is ever evaluated as Python.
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


class cbrt(Function):  # type: ignore[misc]
    """The real cube root; SymPy's is complex for negative numbers."""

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

    def _print_Float(self, number: Expression) -> str:
        return repr(float(number))

    def _print_Exp1(self, _: Expression) -> str:
        return "e"


def step(template: str) -> Callable[..., Expression]:
    return lambda *arguments: Step(sympy.Symbol(template), *arguments)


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
    **{name: step(name + "({})") for name in "sign heaviside floor ceil round".split()},
    "log2": lambda a: sympy.log(a) / sympy.log(2),
    "log10": lambda a: sympy.log(a) / sympy.log(10),
    "cbrt": cbrt,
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
    """The grammar of formula_syntax.c, for text that has passed it."""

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


def source(solution: str, flux: str) -> str:
    x, t, state = sympy.Symbol("x"), sympy.Symbol("t"), sympy.Symbol("u")
    u = Reader(solution, x=x, t=t).formula()
    speed = Reader(flux, u=state).formula().diff(state).xreplace({state: u})
    result = sympy.factor_terms(u.diff(t) + speed * u.diff(x))
    if result.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise Refusal("the derivative is not a real number")
    return str(Printer().doprint(result)).replace("**", "^")


def give_up(*_: object) -> NoReturn:
    raise Refusal(f"SymPy did not finish in {MAX_SECONDS} s; simplify the formulas")


def main(solution: str, flux: str) -> int:
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(MAX_SECONDS)
    sys.setrecursionlimit(2000)  # the reader takes eight frames for each of 100 parentheses
    try:
        print(source(solution, flux))
        return 0
    except Refusal as refusal:
        cause = str(refusal)
    except (RecursionError, OverflowError, MemoryError, ValueError, ZeroDivisionError):
        cause = "the formulas are too large for SymPy; simplify them"
    print(f"cutdg: cannot derive the source: {cause}", file=sys.stderr)
    return BAD_INPUT


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
