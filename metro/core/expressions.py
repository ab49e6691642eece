"""Arithmetic typed by users. It is parsed here, against a whitelist, and never reaches `eval` or `sympify`."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.core.errors import InputError, refuse, suggestion
from metro.core.numerals import plain_typography
from metro.core.text import quoted

MOST_CHARACTERS = 2000
MOST_DEPTH = 50

FUNCTIONS: dict[str, np.ufunc] = {
    "abs": np.absolute,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log": np.log,
    "lg": np.log10,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "tg": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "arctan": np.arctan,
    "arctg": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "sign": np.sign,
}
_OPERATORS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
# Every function takes one argument, so a comma between digits can only be a decimal mark.
_TOKEN = re.compile(r"(?P<number>(?:[0-9]+[.,]?[0-9]*|[.][0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[^\W\d]\w*)|\*\*|\S")

Step = float | str | np.ufunc
_SPECIAL_NAMES: dict[str, Step] = {"pi": math.pi, "х": "x"}  # the second is x on a Russian keyboard


@dataclass(frozen=True)
class Expression:
    """Steps in postfix order: push a number, push a variable, or apply a function.

    >>> float(parse("2^3^2 - -0,5*x")({"x": 2}))
    513.0
    """

    steps: tuple[Step, ...]

    @property
    def names(self) -> set[str]:
        return {step for step in self.steps if isinstance(step, str)}

    def __call__(self, variables: Mapping[str, ArrayLike]) -> Array:
        """Evaluate in floats. Where the expression is undefined or overflows, the value is not finite."""
        stack: list[Array] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, np.ufunc):
                    stack[-step.nin :] = [step(*stack[-step.nin :])]
                else:
                    stack.append(floats(variables[step] if isinstance(step, str) else step))
        return stack[0]


def parse(text: str) -> Expression:
    if len(text) > MOST_CHARACTERS:
        raise refuse(
            "the expression is longer than the limit of {most} characters.",
            "выражение длиннее допустимых {most} знаков.",
            most=MOST_CHARACTERS,
        )
    return _Parser(text).whole()


class _Parser:
    """Recursive descent: a sum of products of signed powers."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_TOKEN.finditer(plain_typography(text).replace("[", "(").replace("]", ")")))[::-1]
        self.steps: list[Step] = []
        self.depth = 0

    def whole(self) -> Expression:
        self.sum()
        if self.tokens:
            raise self.unexpected()
        return Expression(tuple(self.steps))

    def take(self, *symbols: str) -> str | None:
        return self.tokens.pop()[0] if self.tokens and self.tokens[-1][0] in symbols else None

    def nested(self, rule: Callable[[], None]) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise refuse(
                "the expression is nested deeper than the limit of {most} levels.",
                "вложенность выражения больше допустимых {most} уровней.",
                most=MOST_DEPTH,
            )
        rule()
        self.depth -= 1

    def sum(self) -> None:
        self.product()
        while symbol := self.take("+", "-"):
            self.product()
            self.steps.append(_OPERATORS[symbol])

    def product(self) -> None:
        self.power()
        while symbol := self.take("*", "/"):
            self.power()
            self.steps.append(_OPERATORS[symbol])

    def power(self) -> None:
        if sign := self.take("+", "-"):
            self.nested(self.power)
            self.steps.append(np.negative if sign == "-" else np.positive)
            return
        self.operand()
        if self.take("^", "**"):
            self.nested(self.power)
            self.steps.append(np.power)

    def operand(self) -> None:
        if self.take("("):
            self.bracketed()
        elif not self.tokens or self.tokens[-1].lastgroup is None:
            raise self.unexpected()
        elif (token := self.tokens.pop()).lastgroup == "number":
            self.steps.append(float(token[0].replace(",", ".")))
        elif not self.take("("):
            self.steps.append(_SPECIAL_NAMES.get(token[0], token[0]))
        elif token[0] in FUNCTIONS:
            self.bracketed()
            self.steps.append(FUNCTIONS[token[0]])
        else:
            raise refuse(
                "unknown function {name}. {hint}",
                "неизвестная функция {name}. {hint}",
                name=quoted(token[0]),
                hint=suggestion(token[0], FUNCTIONS),
            )

    def bracketed(self) -> None:
        self.nested(self.sum)
        if not self.take(")"):
            raise self.unexpected()

    def unexpected(self) -> InputError:
        if not self.tokens:
            return refuse(
                "the expression {text} ends too soon.", "выражение {text} не закончено.", text=quoted(self.text)
            )
        return refuse(
            "{token} is out of place in {text}. Use numbers, + - * / ^, brackets and functions such as sqrt.",
            "{token} не на месте в {text}. Допустимы числа, знаки + - * / ^, скобки и функции, например sqrt.",
            token=quoted(self.tokens[-1][0]),
            text=quoted(self.text),
        )
