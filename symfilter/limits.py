"""The stated limits. Anything past them is refused before work starts."""

DEFAULT_DIGITS = 15
MAX_DIGITS = 100_000
MAX_ORDER = 200
MAX_EXPONENT = 100  # inputs lie between 1e-100 and 1e100 in magnitude
MAX_RIPPLE_DB = 300
MAX_ATTENUATION_DB = 10_000
MAX_EXPRESSION_LENGTH = 10_000
MAX_LISTED_LADDERS = 256
