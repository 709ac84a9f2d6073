"""A folder uses only those above it: in docs/architecture.md, or in its package's docstring."""

import ast
import re
from pathlib import Path

import pytest

import courseswarm as cs

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")


def layers(tree):
    table = PAGE.partition(f"| `{tree}/` | job |")[2].partition("\n\n")[0]
    cells = [row.split("|")[1] for row in table.splitlines()[2:]]
    return [name.removesuffix(".py") for cell in cells for name in re.findall("`(.+?)`", cell)]


@pytest.mark.parametrize(
    ("tree", "files", "uses"),
    [
        ("cpp", "*/**/*.?pp", r'#include "(.+)\.hpp"'),
        ("python/courseswarm", "[a-z]*/**/*.py", r"from courseswarm\.([a-z][\w.]*) import"),
    ],
)
def test_dependencies_run_one_way(tree, files, uses):
    order = layers(tree)

    def place(path):
        [found] = (n for n, name in enumerate(order) if f"{path}/".startswith(name))
        return found

    pairs = [
        (file.relative_to(ROOT / tree).as_posix(), used.replace(".", "/"))
        for file in (ROOT / tree).glob(files)
        for used in re.findall(uses, file.read_text("utf-8"))
    ]
    assert pairs
    assert [(file, used) for file, used in pairs if place(used) > place(file)] == []


@pytest.mark.parametrize("package", ["reading", "planning"])
def test_a_package_is_layered_as_its_docstring_says(package):
    folder = ROOT / "python" / "courseswarm" / package
    listed = re.findall(r"(?m)^ {4}(\w+)", (folder / "__init__.py").read_text("utf-8"))
    files = [file for file in folder.rglob("*.py") if file != folder / "__init__.py"]
    parts = {file: file.relative_to(folder).with_suffix("").parts[0] for file in files}
    assert set(listed) == set(parts.values())
    for file, part in parts.items():
        uses = rf"from courseswarm\.{package}(?:\.(\w+)| import (.+))"
        used = re.findall(r"\w+", str(re.findall(uses, file.read_text("utf-8"))))
        assert set(used) <= set(listed[: listed.index(part) + 1]), file


def test_no_search_uses_the_verifier():
    """The layers keep the verifier from using a search, so the two share only the rules."""
    folder = ROOT / "cpp" / "curriculum"
    users = {f.parent.name for f in folder.rglob("*.?pp") if "verifier/" in f.read_text("utf-8")}
    assert users == {"verifier"}


def test_all_html_is_in_templates():
    """Only the XML inside a workbook is spelled out in Python. One file marks text as safe."""
    package = ROOT / "python" / "courseswarm"
    tag = re.compile(r"(?i)</\w+>|<!doctype|(?<!\?P)<[a-z][a-z\d]*(\s+[\w-]+=|\s*/?>)")
    sources = {
        f.relative_to(package).as_posix(): f.read_text("utf-8") for f in package.rglob("*.py")
    }
    with_tags = {name for name, source in sources.items() if tag.search(source)}
    assert with_tags == {"reports/xlsx.py", "reading/sources/formats/xlsx.py"}
    marking_safe = {name for name, source in sources.items() if "markupsafe" in source}
    assert marking_safe == {"reports/page/environment.py"}


APP = ROOT / "python" / "courseswarm" / "web"
# Drawing, the upload wizard and the files of a version, plumbing, and plain data.
PRIVATE_TO_THE_APP = {"web", "reports", "reading", "files", "cluster", "model"}


def nodes_of_the_app(*kinds):
    trees = ((file.name, ast.parse(file.read_text("utf-8"))) for file in APP.rglob("*.py"))
    return [(name, n) for name, tree in trees for n in ast.walk(tree) if isinstance(n, kinds)]


def test_the_app_plans_checks_and_edits_through_the_public_api():
    imported = [
        f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
        for _, node in nodes_of_the_app(ast.Import, ast.ImportFrom)
        for alias in node.names
    ]
    own = [parts for parts in imported if parts[0] == "courseswarm" and parts[1:]]
    assert {parts[1] for parts in own} == PRIVATE_TO_THE_APP
    assert [parts for parts in own if parts[-1] in cs.__all__ and parts[1] != "web"] == []


def test_the_app_touches_no_private_attribute_but_its_own():
    of_named_tuples = {"_replace", "_asdict", "_make", "_fields"}
    touched = [
        (file, ast.unparse(node))
        for file, node in nodes_of_the_app(ast.Attribute)
        if re.match("_[a-z]", node.attr) and node.attr not in of_named_tuples
    ]
    assert [pair for pair in touched if not re.fullmatch(r"self\.\w+", pair[1])] == []
    templates = "".join(file.read_text("utf-8") for file in APP.rglob("*.html"))
    assert re.findall(r"\w\._\w+|\.instance\b|\.outcome\.", templates) == []
