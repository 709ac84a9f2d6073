"""The flag --aim, which takes a named aim or a list of figures."""

import argparse
from collections.abc import Iterator, Sequence


class _NamesOrFigures:
    """For argparse's `choices`. It lists the names, and leaves the checking to the library."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __contains__(self, aim: object) -> bool:
        return True


def add_aim(parser: argparse.ArgumentParser, names: Sequence[str], purpose: str) -> None:
    parser.add_argument(
        "--aim",
        choices=_NamesOrFigures(names),
        metavar="AIM",
        help=f"{purpose}: served (the default), {', '.join(names[1:])}; or figures in order of "
        "importance, such as served,goals_met,outside",
    )
