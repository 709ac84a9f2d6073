"""The figures that each aim counts, how plans compare in them, and tables of them."""

Figures = dict[str, float]  # in the order of an aim

LATER = ["outside", "credits", "study_minutes"]
AIMS = {
    "served": ["served", "goals_met", "rank_sum", *LATER],
    "goals": ["goals_met", "served", "rank_sum", *LATER],
    "soonest": ["served", "goals_met", "rank_sum", "finish", *LATER],
}


def merit(name: str, value: float) -> int:
    """A whole number, and greater is better."""
    whole = round(value * 100) if name == "credits" else round(value)
    return whole if name in ("served", "goals_met") else -whole


def from_merit(name: str, whole: int) -> float:
    return abs(whole) / 100 if name == "credits" else abs(whole)


def reaches(figures: Figures, target: Figures) -> bool:
    """Whether a plan is as good as the target, or better in the first figure that differs."""
    return [merit(n, figures[n]) for n in target] >= [merit(n, target[n]) for n in target]


def up_to(name: str, target: Figures) -> Figures:
    return dict(list(target.items())[: list(target).index(name) + 1])


def listed(figures: Figures, names: list[str]) -> str:
    return " / ".join(f"{figures[name]:,}" for name in names)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|")
    print()
