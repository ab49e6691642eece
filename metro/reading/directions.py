"""The side from which a point was approached, as people write it."""

import numpy as np

from metro.core.text import quoted
from metro.reading.headers import Role, fold
from metro.reading.tables import DataTable

DIRECTION = Role("direction", ("ход", "направление", "подход"), required=False, is_text=True)
_WORDS = {
    "up": "up|u|ascending|increasing|rising|forward|+|↑|→|↗|прямой|пр|вверх|возрастание|снизу|м",
    "down": "down|d|descending|decreasing|falling|reverse|backward|-|−|↓|←|↘|обратный|обр|вниз|убывание|сверху|б",
}
_MEANINGS = {fold(word): meaning for meaning, words in _WORDS.items() for word in words.split("|")}


def goes_down(table: DataTable) -> np.ndarray:
    """Marks the readings taken on the way down. A direction written once goes on until the next."""
    labels, first, index = np.unique(table.continued("direction"), return_index=True, return_inverse=True)
    meanings = [_MEANINGS.get(fold(label).removesuffix(" " + fold("ход")).rstrip(".")) for label in labels]
    if None in meanings:
        raise table.error(
            int(first[unknown := meanings.index(None)]),
            "the direction {label} is not understood. Write up or down.",
            "направление {label} не распознано. Пишите «прямой» или «обратный».",
            label=quoted(labels[unknown]),
        )
    return np.array([meaning == "down" for meaning in meanings])[index]
