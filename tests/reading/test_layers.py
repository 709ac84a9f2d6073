import re
from pathlib import Path

from courseswarm import reading


def test_a_folder_uses_only_those_listed_before_it():
    order = re.findall(r"(?m)^ +(\w+)/", reading.__doc__)
    root = Path(reading.__file__).parent
    assert sorted(order) == sorted(path.parent.name for path in root.glob("*/__init__.py"))
    for place, folder in enumerate(order):
        text = "".join(file.read_text("utf-8") for file in (root / folder).rglob("*.py"))
        used = set(re.findall(r"from courseswarm\.reading\.(\w+)", text))
        assert used <= {*order[: place + 1], "findings"}, folder
