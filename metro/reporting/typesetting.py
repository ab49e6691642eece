"""SymPy's formulas in TeX, in the order in which a person would write them."""

from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: Any, order: Any = None) -> list[Any]:
        """What is added comes before what is taken away, and the simple before the involved."""
        terms = super()._as_ordered_terms(expr, order)
        return sorted(terms, key=lambda term: (term.could_extract_minus_sign(), sp.count_ops(term)))

    def _print_Mul(self, expr: Any) -> str:
        """A factor stands before its sum, not under it."""
        factor, summed = expr.as_independent(sp.Sum)
        if isinstance(summed, sp.Sum) and sp.denom(factor) != 1:
            return f"{self._print(factor)} {self._print(summed)}"
        return self._over_a_root(expr) or str(super()._print_Mul(expr))

    def _over_a_root(self, expr: Any) -> str:
        """SymPy moves a number's root up and splits the rest: it writes √2·σ/(2·√n) for σ/√(2·n)."""
        number, rest = expr.as_independent(*expr.free_symbols, as_Add=False)
        under = [1 / factor**2 for factor in sp.Mul.make_args(rest) if factor.is_Pow and factor.exp == -sp.S.Half]
        square = number**2
        if not number.is_Rational and square.is_Rational and sp.sqrt(square.p).is_Integer:
            under.insert(0, sp.Integer(square.q))
        elif len(under) < 2:
            return ""
        above, below = sp.fraction(expr * sp.Mul(*map(sp.sqrt, under)))
        sign, above = ("- ", -above) if above.could_extract_minus_sign() else ("", above)
        root = self._print(sp.Mul(*under, evaluate=False))
        outside = "" if below == 1 else self.parenthesize(below, PRECEDENCE["Mul"], strict=True)
        return rf"{sign}\frac{{{self._print(above)}}}{{{outside}\sqrt{{{root}}}}}"

    def _print_Derivative(self, expr: Any) -> str:
        """A function of one variable takes primes."""
        if isinstance(expr.expr, AppliedUndef) and len(expr.expr.args) == 1 and expr.derivative_count < 4:
            return str(self._print(sp.Symbol(expr.expr.name))) + "'" * int(expr.derivative_count)
        return str(super()._print_Derivative(expr))

    def _print_Function(self, expr: Any, exp: Any = None) -> str:
        """A signal is written without its time."""
        if isinstance(expr, AppliedUndef) and str(expr.args) == "(t,)" and exp is None:
            return str(self._print(sp.Symbol(expr.name)))
        return str(super()._print_Function(expr, exp))

    def _print_exp(self, expr: Any, exp: Any = None) -> str:
        """A fraction in an exponent is too small to read, so it takes a slash."""
        above, below = sp.fraction(expr.args[0])
        if below.is_Symbol and not above.is_Add and exp is None:
            return f"e^{{{self._print(above)}/{self._print(below)}}}"
        return str(super()._print_ExpBase(expr, exp))

    def _print_Float(self, expr: Any) -> str:
        return str(super()._print_Float(expr)).removesuffix(".0")


def tex(expression: Any) -> str:
    r"""
    >>> a, x = sp.symbols("a x")
    >>> print(tex(x - a), "and", tex(sp.Sum(x, (x, 1, a)) / a))
    x - a and \frac{1}{a} \sum_{x=1}^{a} x
    >>> print(tex(-x / sp.sqrt(12)), "and", tex(x / sp.sqrt(2) / sp.sqrt(a - 1) / a))
    - \frac{x}{\sqrt{12}} and \frac{x}{a\sqrt{2\,\left(a - 1\right)}}
    """
    return str(_Printer({"mul_symbol": r"\,", "ln_notation": True, "inv_trig_style": "full"}).doprint(expression))
