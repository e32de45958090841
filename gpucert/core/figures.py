"""Measured figures as messages show them."""


def rate(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    """Two digits, in the unit that suits them."""
    for unit, length, below in ("s", 1, 100), ("min", 60, 100), ("h", 3600, 48):
        if (amount := float(f"{seconds / length:.2g}")) < below:
            return f"{amount:g} {unit}"
    return f"{float(f'{seconds / 86400:.2g}'):,g} days"
