"""One request from the columns that rank a student's choices."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter

from courseswarm.reading import limits
from courseswarm.reading.cells import ranks
from courseswarm.reading.cells.formulas import syntax
from courseswarm.reading.cells.lists import Names
from courseswarm.reading.cells.text import Guess, Unreadable
from courseswarm.reading.columns.rankings import Ranking
from courseswarm.reading.records.objectives import Lists
from courseswarm.reading.tables.table import Table

Ranked = tuple[tuple[int, str], ...]  # ranks and objectives, in any order


def ranked_requests(
    table: Table, ranking: Ranking, lists: Lists, choose: Sequence[int]
) -> list[Names | None]:
    """The request of each row, for `choose` of its choices."""

    @cache
    def request(ranked: Ranked, need: int) -> Guess:
        best = {name: None for _, name in sorted(ranked, key=itemgetter(0))}
        rank = {name: rank for rank, name in sorted(ranked, reverse=True)}
        syntax.check_names(len(best))
        tiers = [list(tier) for _, tier in groupby(best, rank.__getitem__)]
        doubt = "one choice is named twice, and counts at its better rank." * (
            len(best) < len(ranked)
        )
        if need > len(best):
            doubt = "there are fewer choices than are to be given, so this student asks for all."
        return Guess(lists.glossary.clean(min(need, len(best)), tiers), doubt)

    found: list[Names | None] = []
    doubts = defaultdict(list)
    for index, ranked in enumerate(_of_rows(ranking, table, lists)):
        try:
            text, doubt = request(ranked, choose[index]) if ranked else ("", "")
        except Unreadable as error:
            table.refuse(index, ranking.fields[0], f"this student's ranking {error}")
            text, doubt = "", ""
        found.append((text,) if text else None)
        if doubt:
            doubts[doubt].append(index)
    for doubt, rows in doubts.items():
        table.warn(rows[0], ranking.fields[0], doubt + table.also(rows))
    return found


def _of_rows(ranking: Ranking, table: Table, lists: Lists) -> Iterator[Ranked]:
    if ranking.objectives:
        names = [lists.glossary.spelled(name) for name in ranking.objectives]
        sign = -1 if ranking.high_is_best else 1
        for row in zip(*(table.column(f, ranks.rank) for f in ranking.fields), strict=True):
            yield tuple((sign * n, name) for n, name in zip(row, names, strict=True) if n)
        return
    request = cache(lists.glossary.vocabulary.request)
    for cells in zip(*map(lists.requests, ranking.fields), strict=True):
        yield tuple(
            (ranking.ranks[column] if ranking.ranks else place * limits.ALTERNATIVES + rank, name)
            for column, cell in enumerate(cells)
            for place, text in enumerate(cell or ())
            for name, rank in request(text).ranks
        )
