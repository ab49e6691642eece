"""The printed tables of appendices 2, 3 and 6."""

import math

from metro.core.quantiles import student_factor

CONFIDENCES = (0.9, 0.95, 0.99)
TOTAL_FACTORS = dict(zip(CONFIDENCES, (1.6, 1.8, 2.0), strict=True))
"""K of clause 2.4.12."""
PLANNING_FACTORS = dict(zip(CONFIDENCES, (1.7, 2.0, 2.8), strict=True))
"""t_q of appendix 3, table 1."""
INTERVAL_FACTORS = {
    10: (1.83, 2.26, 3.25),
    20: (1.73, 2.10, 2.86),
    30: (1.70, 2.05, 2.76),
    60: (1.68, 2.02, 2.70),
    61: (1.66, 1.98, 2.60),
}
"""t_qn of table 2, from each sample size up."""
SD_ERRORS = (0.10, 0.15, 0.20, 0.25, 0.30, 0.35, 0.50)
SD_SIZES = {
    0.9: (200, 80, 40, 30, 20, 18, 10),
    0.95: (200, 100, 60, 40, 30, 20, 15),
    0.99: (250, 200, 100, 60, 45, 35, 20),
}
"""Table 3, which appendix 5 repeats."""
REFERENCE_SHARES = {0.4: 0.92, 0.5: 0.87, 0.6: 0.80, 0.7: 0.71, 0.8: 0.60, 0.9: 0.44, 0.95: 0.30}
"""Appendix 2: the reference's share of an interval, by the share of the scatter."""
LOT_COVERAGE = dict(zip(CONFIDENCES, (1.7, 2.0, 2.6), strict=True))
LOT_CONFIDENCE = dict(zip(CONFIDENCES, (1.3, 1.7, 2.3), strict=True))


def interval_factor(count: int, confidence: float) -> float:
    """Between rows, the smaller size. The table starts at 10, so below that it is Student's own factor.

    >>> interval_factor(29, 0.95), interval_factor(60, 0.95), round(interval_factor(5, 0.95), 2)
    (2.1, 2.02, 2.78)
    """
    if count < min(INTERVAL_FACTORS):
        return float(student_factor(confidence, count - 1)) if count > 1 else math.nan
    return INTERVAL_FACTORS[max(size for size in INTERVAL_FACTORS if size <= count)][CONFIDENCES.index(confidence)]


def size_for_sd(relative_error: float, confidence: float) -> int:
    """Between columns, the smaller error. Below the first, the normal approximation.

    >>> size_for_sd(0.24, 0.95), size_for_sd(0.05, 0.95)
    (60, 770)
    """
    if relative_error < SD_ERRORS[0]:
        size = math.ceil((float(student_factor(confidence, math.inf)) / relative_error) ** 2 / 2) + 1
        return max(size, SD_SIZES[confidence][0])
    return SD_SIZES[confidence][sum(error <= relative_error for error in SD_ERRORS) - 1]
