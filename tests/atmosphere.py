"""The pressure of the air, stated apart from gasfmu."""


def air(height):
    """The ICAO standard atmosphere in Pa, at a height in metres."""
    return 101325 * (1 - 2.25577e-5 * height) ** 5.25588
