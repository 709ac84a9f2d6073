"""How large a cohort may be. Each limit is far above real use, and its error names it."""

STUDENTS = 1_000_000
COURSES = 100_000
GOALS = 256  # of one student; a request for k counts k
ALTERNATIVES = 256  # objectives in one request, or in one cell of prerequisites
CLAUSES = 256  # of one cell of prerequisites, once its brackets are multiplied out
NESTING = 8  # of brackets
FORMULA_CHARACTERS = 20_000  # of one request, or one cell of prerequisites
SCHEDULE_CHARACTERS = 200_000  # of one cell of times
SCHEDULE_ITEMS = 10_000  # between its semicolons, bars and line breaks
LESSONS = 48  # in a day
RESERVED_GROUPS = 8  # of one section, since every set of them is a limit on its seats
CREDITS = 10_000
TRAVEL_MINUTES = 1_440
HOURS = 100_000
COUNT = 2**31 - 1  # seats, and courses in a period
LEAST_PRIORITY, MOST_PRIORITY = 0.001, 1000

PERIODS = 1_000
HORIZON_DAYS = 3_660
WEEKS = HORIZON_DAYS // 7 + 2
FIRST_YEAR, LAST_YEAR = 1970, 2200
OFFERINGS = 2_000_000
MEETINGS = 10_000_000  # of all courses in all periods
WINDOWS = 20_000_000  # of all distinct availabilities over the horizon
DATES = 1_000_000  # that the ranges of dates in one column stand for

FILE_BYTES = 512 * 2**20  # also of each part of a workbook, once it is unpacked
UNPACKING = 200  # times its size that a workbook may unpack to, where that is over FILE_BYTES
SETTINGS_BYTES = 2**20
LEVELS = 32  # of a dotted name in the settings, and of lists within lists
ROWS = 10_000_000
COLUMNS = 1_000
LINE_BYTES = 2**20
SHEET_CELLS = 20_000_000  # from A1 to the last row and column in use
