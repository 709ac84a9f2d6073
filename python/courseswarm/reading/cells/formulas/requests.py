"""An item of `goals` as people type it: `Pottery>Drama`, `any two of A, B or C`."""

import re
from collections.abc import Iterator, Sequence

from courseswarm.reading.cells.formulas import syntax
from courseswarm.reading.cells.formulas.syntax import EITHER, PUNCTUATION, SOME_OF, Glossary, Token
from courseswarm.reading.cells.text import Guess, Unreadable, listing, quote

# The signs of a request that is more than a name.
SIGN = rf"(?i){SOME_OF}|{EITHER}|(?P<then>[-=]?>|[＞→])"
_REMEDY = 'Write it like "A or B", "A > B > C" or "2 of A > B or C".'


def requests(text: str, glossary: Glossary, split_commas: bool = True) -> tuple[str, ...] | Guess:
    """The clean requests of an item. Commas may separate several."""
    tokens = glossary.tokens(text, re.compile(f"{SIGN}|{PUNCTUATION}"))
    syntax.check_names(sum(token.kind == "name" for token in tokens))
    if not split_commas and not any(token.kind == "need" for token in tokens):
        tokens = [t._replace(kind="name") if t.kind == "comma" else t for t in tokens]
    try:
        return _requests(syntax.nested(tokens), glossary)
    except Unreadable as error:
        if isinstance(error, syntax.TooLarge):
            raise
        name = (glossary.spelled(text),)  # one that nothing teaches, such as `2 of Hearts`
        return Guess(name, syntax.as_one_name(error)) if glossary.mentions_known(tokens) else name


def _requests(tokens: list[Token], glossary: Glossary) -> tuple[str, ...] | Guess:
    """After `2 of`, and in `A, B or C`, a comma means `or`. Elsewhere it ends a request."""
    plain: list[list[Token]] = []
    counted: list[list[Token]] = []
    for run in filter(None, syntax.split(tokens, "comma")):
        if run[0].kind == "need":
            counted.append(run)
        elif counted:
            counted[-1] += _as_alternative(run)
        else:
            plain.append(run)
    doubt = ""
    if len(plain) > 1 and _is_one_list(plain):
        if plain[-1][0].kind != "or":
            doubt = 'was read as a choice of one. If it is several goals, put ";" between them.'
        plain = [plain[0] + [token for run in plain[1:] for token in _as_alternative(run)]]
    found = tuple(_request(run, glossary) for run in plain + counted)
    if any(len(run) == 2 and run[1].kind == "name" for run in counted):
        doubt = f'was read as {listing(found)}. Put "or" or commas between alternatives, not ";".'
    return Guess(found, doubt) if doubt else found


def _as_alternative(run: list[Token]) -> list[Token]:
    return run if run[0].kind == "or" else [Token("or", ","), *run]


def _is_one_list(runs: list[list[Token]]) -> bool:
    kinds = {token.kind for token in runs[-1]}
    return all(len(run) == 1 for run in runs[:-1]) and "or" in kinds and "then" not in kinds


def _request(tokens: Sequence[Token], glossary: Glossary) -> str:
    need = None
    while (len(tokens) == 1 and tokens[0].inner) or (need is None and tokens[0].kind == "need"):
        if tokens[0].kind == "need":
            need, tokens = syntax.needed(tokens[0]), tokens[1:] or [Token("or", "")]
        else:
            tokens = tokens[0].inner
    runs = syntax.split(tokens, "then")
    tiers = [list(_alternatives(run, glossary, is_counted=need is not None)) for run in runs]
    names: set[str] = set()
    for name in (name for tier in tiers for name in tier):
        if name in names:
            raise Unreadable(f"has {quote(name)} twice in one request. Keep one.")
        names.add(name)
    if need is not None:
        syntax.check_need(need, len(names))
        if len(names) == 1 and not glossary.knows(*names):
            raise Unreadable(f"is not a request. {_REMEDY}")
    return glossary.clean(need or 1, tiers)


def _alternatives(tokens: Sequence[Token], glossary: Glossary, is_counted: bool) -> Iterator[str]:
    first, *others = syntax.split(tokens, "comma")
    listed = first + [token for run in filter(None, others) for token in _as_alternative(run)]
    runs = syntax.split(listed, "or")
    for run in runs:
        if len(run) != 1 or run[0].kind not in ("name", "group"):
            raise Unreadable(f"is not a request. {_REMEDY}")
        if run[0].kind == "group":
            yield from _alternatives(run[0].inner, glossary, is_counted)
            continue
        names = [run[0].text.strip()]
        if is_counted and run is runs[-1] and not glossary.mentions_known(run):
            names = re.split("(?i)(?:^| )(?:and|&) ", names[0], maxsplit=1)  # `2 of A, B and C`
        yield from map(glossary.spelled, filter(None, names))
