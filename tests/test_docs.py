"""The manual's snippets run or are read, and its links lead somewhere."""

import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import pytest

import courseswarm as cs
from manual import MANUAL, OUTPUT, ROOT, SHELL, blocks, name, prose

LINK = re.compile(r"\]\(([^)\s]+)\)|(?:src|href)=\"([^\"]+)\"")


def examples(page):
    """The page's Python as one program, whose line numbers are those of the page."""
    program = ""
    for block in blocks(page, "python"):
        program += "\n" * (block.line - program.count("\n")) + block.text
    return program


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or target.suffix != ".md" or anchor in anchors(target))


@pytest.mark.parametrize("page", MANUAL, ids=name)
def test_every_block_is_of_a_kind_that_is_tested(page):
    """test_docs_commands.py has those of a shell, and their output."""
    assert {block.language for block in blocks(page)} <= {
        "python",
        "cpp",
        "csv",
        "toml",
        *SHELL,
        *OUTPUT,
    }


@pytest.mark.parametrize(
    "block", [block for page in MANUAL for block in blocks(page, "csv", "toml")], ids=str
)
def test_a_file_is_read_in_place_of_an_examples(block, tmp_path):
    """The example is the one that has the page's name. No column or setting may be ignored."""
    table = "courses" if "objectives" in block.text.partition("\n")[0] else "students"
    part = "settings" if block.language == "toml" else table
    files = {part: tmp_path / f"{part}.{block.language}"}
    files[part].write_text(block.text, "utf-8")
    example = ROOT / "examples" / block.page.stem
    if "[columns.courses]" in block.text:
        export = (ROOT / "examples" / "export" / "timetable.csv").read_bytes()
        files["courses"] = tmp_path / "timetable.csv"
        files["courses"].write_bytes(export.replace(b",l4", b",14"))  # its deliberate slip
    cohort = cs.read(example if example.is_dir() else example.with_name("academy"), **files)
    own = [str(warning) for warning in cohort.warnings if warning.file == files[part].name]
    assert [warning for warning in own if "ignored" in warning] == []


@pytest.mark.parametrize("block", [b for page in MANUAL for b in blocks(page, "cpp")], ids=str)
def test_a_piece_of_the_core_is_quoted_as_it_stands(block):
    assert any(block.text in file.read_text("utf-8") for file in (ROOT / "cpp").rglob("*.hpp"))


@pytest.mark.parametrize("page", list(filter(examples, MANUAL)), ids=name)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "page.py").write_text(examples(page), "utf-8")
    command = [sys.executable, "page.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", [MANUAL[0], *sorted(ROOT.glob("docs/**/*.md"))], ids=name)
def test_relative_links_resolve(page):
    links = [link or source for link, source in LINK.findall(re.sub("`.*?`", "", prose(page)))]
    assert [link for link in links if ":" not in link and not resolves(page, link)] == []
