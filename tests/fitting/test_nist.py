"""NIST's Statistical Reference Datasets: six certified digits, from either start and from none."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import shared

from metro.fitting import Model, fit

LINEAR = ["Filip", "NoInt1", "NoInt2", "Norris", "Pontius", "Wampler1", "Wampler2", "Wampler4"]
NONLINEAR = [
    *["Bennett5", "BoxBOD", "Chwirut1", "DanWood", "ENSO", "Eckerle4", "Gauss1", "Hahn1", "Lanczos1", "Lanczos3"],
    *["MGH09", "MGH10", "Misra1a", "Misra1c", "Rat42", "Thurber"],
]


def load(name):
    text = shared(f"reference/nist/{name}.dat").read_text(encoding="utf-8", errors="replace")
    head, data = re.split(r"Data:\s+y\s+x\s*\n", text)
    y, x = np.array(data.split(), dtype=float).reshape(-1, 2).T
    rows = re.findall(r"^\s*([bB]\d+)\s*=?((?:\s+[-+.\dE]+){2,4})\s*$", head, re.MULTILINE)
    return head, x, y, {name: np.array(numbers.split(), dtype=float) for name, numbers in rows}


def nonlinear(name):
    head, x, y, table = load(f"nonlinear/{name}")
    return Model(" ".join(re.search(r"\n\s*y\s*=(.*?)\+\s+e\b", head, re.DOTALL)[1].split())), x, y, table


@pytest.mark.parametrize("name", LINEAR)
def test_linear(name):
    _, x, y, table = load(f"linear/{name}")
    found = fit(Model(" + ".join(f"{name}*x^{name[1:]}" for name in table)), x, y)
    values, sds = np.transpose(list(table.values()))
    assert_allclose(found.parameters, values, rtol=1e-6)
    assert_allclose(found.u(), sds, rtol=1e-6, atol=0 if sds.all() else 1e-8)


@pytest.mark.parametrize("column", [0, 1], ids=["far", "near"])
@pytest.mark.parametrize("name", NONLINEAR)
def test_nonlinear(name, column):
    model, x, y, table = nonlinear(name)
    found = fit(model, x, y, start={name: row[column] for name, row in table.items()})
    *_, values, sds = np.transpose(list(table.values()))
    assert_allclose(found.parameters, values, rtol=1e-6)
    # Lanczos1's residuals are 1e-13, so doubles hold only two or three digits of them.
    assert_allclose(found.u(), sds, rtol=1e-2 if name == "Lanczos1" else 1e-6)


@pytest.mark.parametrize("name", NONLINEAR)
def test_nonlinear_with_no_start(name):
    model, x, y, table = nonlinear(name)
    certified = [row[2] for row in table.values()]
    # The curves are compared, since like terms may swap their names.
    assert_allclose(fit(model, x, y)(x), model(certified, x), rtol=1e-6, atol=1e-9 * np.abs(y).max())
