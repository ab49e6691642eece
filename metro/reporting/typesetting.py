"""SymPy's formulas in TeX, in the order in which a person would write them."""

from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter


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
        return str(super()._print_Mul(expr))

    def _print_Float(self, expr: Any) -> str:
        return str(super()._print_Float(expr)).removesuffix(".0")


def tex(expression: Any) -> str:
    r"""
    >>> a, x = sp.symbols("a x")
    >>> print(tex(x - a), "and", tex(sp.Sum(x, (x, 1, a)) / a))
    x - a and \frac{1}{a} \sum_{x=1}^{a} x
    """
    return str(_Printer({"mul_symbol": r"\,", "ln_notation": True}).doprint(expression))
