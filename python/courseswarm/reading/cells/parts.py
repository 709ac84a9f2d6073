"""The words by which registrars tell the parts of a course from each other."""

import re
from collections.abc import Iterable

from courseswarm.reading.cells.text import fold

_KINDS = {
    word: names.split()[0]
    for names in (
        "lecture lectures lec lect le theory vorlesung vl hoorcollege teoría teoria cm "
        "讲课 理论 講義",
        "lab labs laboratory lb lbn labor laboratorio laboratório tp 实验 実験",
        "discussion dis disc dsc di",
        "recitation rec reci rct",
        "tutorial tutorials tut tutor tutorium td",
        "seminar seminars sem seminario séminaire",
        "practical practicals practicum practice prac pra praktikum práctica prática",
        "exercise exercises problem problems übung werkcollege 演習",
        "workshop workshops wks wksp wrk",
        "studio stu std",
        "quiz qz",
        "conference conf",
        "clinic clinical cln",
        "fieldwork field fld",
    )
    for word in names.split()
}
_LONGEST = 30  # a longer text is a title or a note
_WHOLE_COURSE = (
    r"online|onl\b|in.person|on.campus|hybrid|blended|remote|distance|web\b|self.paced|elective"
    r"|core\b|required|independent|ind\b|internship|thesis|research|abroad"
)


def kind(text: str) -> str:
    """`lab` for `Laboratory` and for `Online Lab`; "" if the text names no part."""
    found = (_KINDS.get(word) for word in re.findall(r"[^\W\d_]+", fold(text)))
    return " ".join(dict.fromkeys(filter(None, found)))


def are_several(cells: Iterable[str]) -> bool:
    """Whether a column names different parts."""
    return len({kind(cell) for cell in set(cells) if len(cell) <= _LONGEST} - {""}) > 1


def is_whole_course(text: str) -> bool:
    """Whether the text is a way to take a whole course, such as `Online`."""
    return not kind(text) and bool(re.search(_WHOLE_COURSE, fold(text)))
