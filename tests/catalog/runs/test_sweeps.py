import pytest

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.common.sweeps import sweep


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("6", [6]),
        ("2, 6,10,6", [2, 6, 10]),
        ("2..5", [2, 3, 4, 5]),
        ("2..n-1:4", [2, 6, 10]),
        ("2..n-2:4", [2, 6]),
        ("2,n/5,n/3,n//2,2*n/3,0.5*n", [2, 3, 5, 7]),
        ("n..2", []),
    ],
)
def test_values_on_eleven_vertices(text, values):
    assert sweep(text, 11) == values


@pytest.mark.parametrize(
    "text", ["", "2,", "two", "2.5", "1..9:0", "n/0", "2**n", "1:2", "True", "exit()", "1..1e12"]
)
def test_anything_else_is_refused(text):
    with pytest.raises(UsageError):
        sweep(text, 11)
