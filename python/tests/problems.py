"""Small seeded problems."""
import numpy as np
from numpy.typing import NDArray

_random = np.random.default_rng(7)
X = _random.normal(size=(90, 8)) * (_random.random((90, 8)) < 0.7) * np.arange(1, 9) / 4
SCORES = X @ [2, -1, 0, 0, 0.5, 0, 0, 0.1]
Y = 1 + SCORES + _random.normal(size=90)
WEIGHTS = _random.uniform(0.5, 3, size=90)
TWO = (SCORES + _random.logistic(size=90) > 0).astype(int)
THREE = np.digitize(Y, [0.3, 1.7])
COUNTS = _random.poisson(np.exp(SCORES / 3))
TIMES = np.ceil(20 * _random.exponential(np.exp(-SCORES / 2)))
EVENTS = _random.random(90) < 0.75
NAMES = ["age", "größe", "a,b", "=d", "E e", "f", "g", "h"]


def close(actual: object, expected: NDArray[np.float64] | float | list[float], within: float = 1e-4) -> None:
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=within)
