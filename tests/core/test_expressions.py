import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metro import InputError
from metro.core.expressions import parse
from metro.core.limits import parse_limit
from metro.core.numerals import number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2**-1", 0.5),
        ("8/4/2", 1),
        ("1 - 2 - x", -4),
        ("0,5·x − 1", 0.5),
        ("lg(100) + ln(exp(2))", 4),
        ("cos(pi)", -1),
        ("2*х²", 18),
    ],
)
def test_arithmetic_as_on_paper(text, value):
    assert parse(text)({"x": 3}) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "unknown function"),
        ("x.real", "out of place"),
        ("sqr(x)", "sqrt"),
        ("2 x", "out of place"),
        ("(1 + x", "ends too soon"),
        ("(" * 51 + "1" + ")" * 51, "50 levels"),
        ("-" * 51 + "1", "50 levels"),
        ("1+" * 1000 + "1", "2000 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_arithmetic_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_a_tower_of_powers_overflows_at_once():
    assert math.isinf(parse("9^9^9")({}))


@pytest.mark.parametrize(
    ("text", "at_four"),
    [("±0,2", 0.2), ("0.5%", 0.02), ("0,5 % диапазона", 0.05), ("(6 + 9/sqrt(x)) %", 0.42), ("0.01 + 0.005*x", 0.03)],
)
def test_limits(text, at_four):
    assert parse_limit(text).at(4, span=10) == pytest.approx(at_four)


@pytest.mark.parametrize("text", ["-0.1", "0.1 + 2%", "0.5 mg", "a*x", "9^9^9", ""])
def test_bad_limits(text):
    with pytest.raises(InputError):
        parse_limit(text)


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_any_float_reads_back(value, mark):
    assert number(repr(value).replace(".", mark)) == value


@given(st.text("0123456789+-*/^()., xe%", max_size=20))
def test_any_text_is_a_limit_or_a_refusal(text):
    try:
        assert parse_limit(text).at(2.0, span=1) >= 0
    except InputError as error:
        assert str(error)
