"""What every method shares: citations, errors, expressions, quantiles, rounding, checks and notes."""
