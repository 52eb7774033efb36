"""Exact numbers and how they are written. Deviations are in µm and sizes in mm."""

from decimal import Decimal

# Whole deviations are ints, which keeps matching quick; js classes and the finest grades need fractions.
Microns = int | Decimal


def microns(value: Microns | str) -> Microns:
    if isinstance(value, int):
        return value
    number = Decimal(value)
    return int(number) if number == number.to_integral_value() else number.normalize()


def magnitude(value: Microns) -> Microns:
    """abs(), which a type checker cannot follow through a union."""
    return -value if value < 0 else value


def plain(value: Microns) -> str:
    """No exponent and no trailing zeros."""
    if isinstance(value, int):
        return str(value)
    text = str(value)  # much quicker than a format, but it may have an exponent
    text = f"{value:f}" if "E" in text else text
    return (text.rstrip("0").rstrip(".") if "." in text else text) if value else "0"


def signed(value: Microns) -> str:
    return f"+{plain(value)}" if value > 0 else plain(value)


def deviations(upper_um: Microns, lower_um: Microns) -> str:
    return f"{signed(upper_um)}/{signed(lower_um)}"


def limit_size(size_mm: Decimal, deviation_um: Microns) -> Decimal:
    return size_mm + Decimal(deviation_um).scaleb(-3)


def excess_um(size_mm: Decimal, other_mm: Decimal) -> Microns:
    """By how much one size is over another."""
    return microns((size_mm - other_mm) * 1000)


def millimetres(value: Decimal) -> str:
    """At least three decimals, as a micrometer reads, and never rounded."""
    whole, _, fraction = plain(value).partition(".")
    return f"{whole}.{fraction:0<3}"


def json_number(value: Microns) -> int | float:
    """Our numbers have under 15 digits, so a float prints them exactly."""
    if isinstance(value, int):
        return value
    number = float(value)
    return int(number) if number.is_integer() else number
