"""The stated limits. Anything past them is refused before work starts."""

DEFAULT_DIGITS = 15
MAX_DIGITS = 100_000
MAX_ORDER = 200
MAX_EXPONENT = 100  # inputs lie between 1e-100 and 1e100 in magnitude
MAX_RIPPLE_DB = 300
MAX_ATTENUATION_DB = 10_000
MAX_EXPRESSION_LENGTH = 10_000
MAX_FILE_BYTES = 10_000_000
MAX_TABLE_CELLS = 100_000
MAX_GRID_POINTS = 100_000
MAX_FORMULAS = 2000
SECONDS_TO_READ = 20  # one formula
SECONDS_TO_PROVE = 5  # after that, a formula only agrees numerically
MAX_LISTED_LADDERS = 256
