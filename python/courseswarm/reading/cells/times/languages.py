"""Days and times in nine other languages, put into the English that `schedules` reads."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import cache, cached_property

from courseswarm.model.times import WEEKDAYS
from courseswarm.reading.cells.text import Unusable, fold, quote
from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.weekdays import weekdays

_ENGLISH = "English"
_WEEKS = {  # from Monday, without accents
    "Spanish": "lunes lun lu l, martes mar ma m, miercoles mier mie mi x, jueves jue ju j, "
    "viernes vie vi v, sabado sab sa s, domingo dom do d",
    "French": "lundi lun lu, mardi mar ma, mercredi mer me, jeudi jeu je, vendredi ven ve, "
    "samedi sam sa, dimanche dim di",
    "German": "montag mon mo, dienstag die di, mittwoch mit mi, donnerstag don do, freitag fre fr, "
    "samstag sonnabend sam sa, sonntag son so",
    "Portuguese": "segunda seg, terca ter, quarta qua, quinta qui, sexta sex, sabado sab, "
    "domingo dom",
    "Italian": "lunedi lun lu, martedi mar ma, mercoledi mer me, giovedi gio gi, venerdi ven ve, "
    "sabato sab sa, domenica dom do",
    "Dutch": "maandag ma, dinsdag di, woensdag woe wo, donderdag don do, vrijdag vrij vr, "
    "zaterdag zat za, zondag zon zo",
}
_TO = "a las|a|al|au|as|ate|alle|bis|tot en met|tot|t/m|hasta las|hasta|jusqu'a"
_FILLER = (
    "y|e|et|und|u|en|de|des|du|da|das|dal|dalle|desde|van|von|um|om|le|les|el|los|las|il|ore|op"
    "|cada|chaque|ogni|elke|jeden|toda|uhr|uur|horas?|hrs?|hs|heures?"
)
_WORD = r"(?<![a-z])(?<![ap]\.)(?<![ap]\. )[a-z]+"  # but not the m of a.m.

_SIGNS_OF_LANGUAGE = {"uhr": "montag", "uur": "maandag"}
_SPANISH_LETTERS = r"\b(?=[lmxjv]{2})l?m?x?j?v?\b"  # LXV
_SPANISH_WEDNESDAYS = ("x", "mi", "mie", "mier", "miercoles")
_SPANISH_PAIR = r"(?<![a-z-])(?:lu?-(?:x|mi)|ma?-ju?|(?:x|mi)-vi?)(?![a-z-])"  # as M-W is
_EUROPEAN_PHRASES = {
    "[ -]?feiras?|\\b[cs]\\. ?t\\.": "",
    "14-?tag(?:ig|lich|l\\.)|zweiwochentlich|quin[cz]enal|om de week": "alternate weeks",
    "wochentlich|semanal|wekelijks": "weekly",
}

_NUMBERS = r"(?<![0-9:./-])[0-9]{1,2}(?: ?[-~,、・至] ?[0-9]{1,2}){0,60}"
_PARITY = {"单": "odd", "單": "odd", "奇数": "odd", "双": "even", "雙": "even", "偶数": "even"}
_ODD_OR_EVEN = f"({'|'.join(_PARITY)})"
_WEEK = "(?:[周週](?![一二三四五六日天末])|주(?!말)차?)"
_PHRASES = {
    "周末|週末|주말": "weekends",
    "工作日|平日|평일": "weekdays",
    "每天|每日|毎日|매일": "daily",
    "隔周|隔週|격주": "alternate weeks",
    "全天|終日|종일": "all day",
    "홀수 ?주": "odd weeks",
    "짝수 ?주": "even weeks",
}
_DAY_SIGNS = {
    sign: day
    for week in ("一二三四五六天", "月火水木金土日", "월화수목금토일", "1234567")
    for sign, day in zip(week, WEEKDAYS, strict=True)
}


@cache
def _meanings() -> dict[str, dict[str, int]]:
    """The day that each word is, in each language that has it."""
    found: dict[str, dict[str, int]] = {}
    for language, week in _WEEKS.items():
        for day, names in enumerate(week.split(", ")):
            full, *short = names.split()
            for word in (full, f"{full}s", *short):
                found.setdefault(word, {})[language] = day
    for word, days in found.items():
        days.update((_ENGLISH, day) for day in weekdays(word)[:1])
    return found


class Translator:
    """For the cells of one column, which settles whether `Do` is Thursday or Sunday."""

    def __init__(self, cells: Collection[str] = ()) -> None:
        self._cells = cells

    @cached_property
    def _column(self) -> set[str]:
        undated = re.sub(dates.DATE, " ", fold(" ".join(set(self._cells))))
        plain = _unaccented(" ".join(set(undated.split())))
        return _day_words(re.sub(_SPANISH_LETTERS, lambda run: " ".join(run[0]), plain))

    def in_english(self, said: str) -> str:
        """`said` is folded."""
        if not said.isascii():
            said = _from_east_asian(said)
        plain = re.sub(_SPANISH_LETTERS, lambda run: " ".join(run[0]), _unaccented(said))
        own = _meanings().keys() & re.findall(_WORD, plain)
        if not own or (own <= {"m", "s"} and not self._is_spanish):
            return said
        if all(_ENGLISH in _meanings()[word] for word in own - {"m"}) and not (
            "m" in own or re.search(rf"\b(?:{_TO}|{_FILLER})\b(?![.-])", plain)
        ):
            return said
        if pair := re.search(_SPANISH_PAIR, plain):
            remedy = 'Write it like "martes y jueves" or "martes a jueves".'
            raise Unusable(f"has {quote(pair[0])}, which could be two days or a range. {remedy}")
        for phrase, english in _EUROPEAN_PHRASES.items():
            plain = re.sub(phrase, english, plain)
        pieces = re.split(f"({dates.DATE})", plain)
        words = _day_words(" ".join(pieces[::2]))
        pieces[::2] = (re.sub(_WORD, lambda w: self._day(w[0], words), p) for p in pieces[::2])
        said = re.sub(rf"(?<=[0-9]) ?(?:{_FILLER})\b(?= (?:{_TO}) |-)", "", "".join(pieces))
        said = re.sub(rf"(?<=[0-9h]) (?:{_TO}) (?=[0-9])", "-", said)
        said = re.sub(rf"(?<=[a-z]{{3}})\.? (?:{_TO}) (?=[a-z]{{3}}\b)", "-", said)
        return re.sub(rf"(?<![a-z])(?:(?<![0-9])(?:{_TO})(?= [0-9])|{_FILLER})\b", " ", said)

    @cached_property
    def _is_spanish(self) -> bool:
        return len(self._column) > 1 and _speaking(self._column) == {"Spanish"}

    def _day(self, word: str, own: set[str]) -> str:
        meanings = _meanings().get(word)
        if not meanings or (len(word) == 1 and not (self._is_spanish or _is_only_spanish(own))):
            return word
        if (
            word == "m"
            and (self._column | own).isdisjoint(_SPANISH_WEDNESDAYS)
            and own != {"m", "j"}
        ):
            raise Unusable('has "m", which could be martes or miércoles. Write the day in full.')
        for languages in (meanings.keys(), _speaking(self._column | own), _speaking(own)):
            if len(days := {meanings[name] for name in languages & meanings.keys()}) == 1:
                return WEEKDAYS[days.pop()].lower()
        readings = " or ".join(sorted({WEEKDAYS[day] for day in meanings.values()}))
        raise Unusable(f"has {quote(word)}, which could be {readings}. Write the day in full.")


def is_weekday(text: str) -> bool:
    said = fold(text).strip(". ")
    if said.isascii() and len(said) < 2:
        return False
    said = re.sub("-feira$", "", _unaccented(_from_east_asian(said))).strip()
    return said in _meanings() or bool(weekdays(said))


def _unaccented(said: str) -> str:
    if said.isascii():
        return said
    said = re.sub("([2-6])a(?=[ -]?feira)", _portuguese_day, said)
    return unicodedata.normalize(
        "NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", said))
    )


def _portuguese_day(number: re.Match[str]) -> str:
    return ("segunda", "terca", "quarta", "quinta", "sexta")[int(number[1]) - 2]


def _day_words(said: str) -> set[str]:
    """With the words that show the language, though they name no day."""
    found = {_SIGNS_OF_LANGUAGE.get(word, word) for word in re.findall(_WORD, said)}
    return {word for word in found - {"u"} if word in _meanings() or weekdays(word)}


def _speaking(words: Iterable[str]) -> set[str]:
    """The languages that have all these words."""
    return {_ENGLISH, *_WEEKS}.intersection(*(_meanings().get(w, (_ENGLISH,)) for w in words))


def _is_only_spanish(words: set[str]) -> bool:
    return len(words) > 1 and _speaking(words) == {"Spanish"}


def _from_east_asian(said: str) -> str:
    if not re.search("[\u3040-\u9fff\uac00-\ud7af]", said):
        return said
    said = re.sub(r"([0-9]{4})년 ?([0-9]{1,2})월 ?([0-9]{1,2})일", r"\1-\2-\3", said)
    said = re.sub(r"([0-9]{4})年([0-9]{1,2})月([0-9]{1,2})日", r"\1-\2-\3 ", said)
    said = re.sub("[每毎][周週](?![一二三四五六日天])|매주|まで|까지|[{}\\[\\]【】]", " ", said)
    said = re.sub(" ?(?:至|到|から|부터|〜) ?", "-", said)
    said = re.sub("(?<=第)[一二三四五六七八九十、,-]{1,20}(?=[节節周週])", _numerals, said)
    said = re.sub(rf"第?({_NUMBERS})\(?{_ODD_OR_EVEN}?\)?\(?{_WEEK}\)?", _weeks, said)
    said = re.sub(rf"{_ODD_OR_EVEN}{_WEEK}?", lambda m: f" {_PARITY[m[1]]} weeks ", said)
    for phrase, english in _PHRASES.items():
        said = re.sub(phrase, f" {english} ", said)
    said = re.sub(rf"第?({_NUMBERS}) ?(?:[节節]课?|時?限目?|교시)", r"(lessons \1)", said)
    said = re.sub("([0-9])[点點時시] ?(?:([0-9]{1,2})[分분]?|([半반]))?", _clock, said)
    for signs, half in (("上午|早上|午前|오전", "am"), ("下午|晚上|午後|오후", "pm")):
        said = re.sub(rf"(?:{signs}) ?([0-9]{{1,2}}(?::[0-9]{{2}})?)", rf" \1{half}", said)
    said = re.sub("(?:星期|礼拜|禮拜)([1-7])(?![0-9:])", lambda m: _DAY_SIGNS[m[1]], said)
    said = re.sub("每?(?:星期|[周週]|礼拜|禮拜)(?=[一二三四五六日天])|曜日?|요일", "", said)
    said = re.sub(
        "(?<!第)[一二三四五六天月火水木金土日월화수목금토일]",
        lambda m: f" {_DAY_SIGNS[m[0]]} ",
        said,
    )
    said = " ".join(re.sub("[・·和及と]", " ", said).lower().split())
    # After such a day, bare numbers are lessons, not hours.
    return re.sub(
        rf"(?<=mon|tue|wed|thu|fri|sat|sun) ({_NUMBERS})(?![0-9:.~/-]| ?[ap]m)",
        r" (lessons \1)",
        said,
    )


def _numerals(found: re.Match[str]) -> str:
    def value(numeral: re.Match[str]) -> str:
        return f"{sum('一二三四五六七八九十'.index(sign) + 1 for sign in numeral[0])},"

    digits = re.sub("十[一二三四五六七八九]?|[一二三四五六七八九]", value, found[0])
    return found[0] if "二十" in found[0] else re.sub(",(?![0-9])", "", digits)


def _weeks(found: re.Match[str]) -> str:
    return f"(weeks {found[1]} {_PARITY.get(found[2], '')})"


def _clock(found: re.Match[str]) -> str:
    return f"{found[1]}:{30 if found[3] else int(found[2] or 0):02}"
