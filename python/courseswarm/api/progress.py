"""What `solve` tells its `progress`."""

from functools import cached_property

from courseswarm.planning.instance import Instance
from courseswarm.planning.search.bounds import Bound
from courseswarm.planning.search.found import Snapshot


class Progress:
    """The best plan `seconds` into a search. The names are those of a Result."""

    def __init__(self, snapshot: Snapshot, instance: Instance, aim: str) -> None:
        self._snapshot, self._instance, self._aim = snapshot, instance, aim
        self.seconds, self.bound = snapshot.seconds, snapshot.bound
        self.served, self.goals_met = snapshot.served, snapshot.goals_met

    @property
    def figures(self) -> dict[str, float]:
        """Each figure of the aim, in order. It is empty for the aim "paper"."""
        return {bound.figure: bound.value for bound in self._bounds}

    @property
    def bounds(self) -> dict[str, float]:
        """The best that each of those could be, as far as is proved by now."""
        return {bound.figure: bound.best for bound in self._bounds}

    @cached_property
    def _bounds(self) -> tuple[Bound, ...]:
        standing = self._snapshot.standing
        return standing.bounds(self._instance, self._aim) if standing else ()

    def __repr__(self) -> str:
        return f"Progress(seconds={self.seconds:.1f}, served={self.served}, bound={self.bound})"
