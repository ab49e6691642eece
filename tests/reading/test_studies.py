import pytest
from support import refusal

import metro

HEAD = "method: calibration\ndata: t.csv\n"
ALIASES = "about:\n  a0: &a0 [aaaaaaaaaa]\n" + "".join(
    f"  a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12)
)


@pytest.fixture(autouse=True)
def table(write):
    write("t.csv", "x,y\n1,10.1\n2,19.8\n3,30.1\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_values_arrive_as_typed(encoding, write):
    keys = "at: [0,5; 1,5]\nmixture_error: 1e-5\ncorrelated: да\nabout: {serial: 00123, date: 2020-01-02, цех: no}\n"
    result = metro.run(write("s.yaml", (HEAD + keys).encode(encoding)))
    assert result["about"] == {"serial": "00123", "date": "2020-01-02", "цех": "no"}
    assert [point["x"] for point in result["results"]["at"]] == [0.5, 1.5]
    assert result["results"]["levels"][0]["mixture_error"] == 1e-5
    assert result["results"]["correlated"] is True


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("mixture_eror: 1", "Did you mean `mixture_error`"),
        ("data: u.csv", "already on line 2"),
        ("at: [0,5, 1,5]", "decimal mark"),
        ("at: [1, .nan]", "not a finite number"),
        ("at: [1, 2", "not valid YAML"),
        ("about: !!python/object:os.system x", "tags are not allowed"),
        ("about: " + "[" * 60 + "]" * 60, "50 levels"),
        ("units: {z: V}", "unknown key"),
        ("format: 2", "not understood"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_placed_on_its_line(keys, cause, write):
    message = refusal(write("s.yaml", HEAD + keys))
    assert "s.yaml, line 3" in message
    assert cause in message


@pytest.mark.parametrize("rest", ["#" * 1_000_001, ALIASES], ids=["plain", "aliases"])
def test_the_size_limit(rest, write):
    assert "1 MB" in refusal(write("s.yaml", HEAD + rest))


def test_a_russian_study_is_refused_in_russian(write):
    assert "строка 4" in refusal(write("s.yaml", HEAD + "language: ru\nconfidence: много"))
