"""Builds the C++ tests beside this file, with the extension's own object files, and runs them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


def run(*command):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def program():
    if "COURSESWARM_BUILD" not in os.environ:
        pytest.skip("no build folder is known; scripts/test names it")
    build = Path(os.environ["COURSESWARM_BUILD"])
    if "doctest_DIR-NOTFOUND" in (build / "CMakeCache.txt").read_text("utf-8"):
        pytest.skip("no doctest; on Debian, install doctest-dev")
    run(sys.executable, "-m", "cmake", "--build", build, "--target", "core_tests")
    return build / "core_tests"


@pytest.mark.parametrize("file", sorted(f.name for f in Path(__file__).parent.glob("test_*.cpp")))
def test_the_core(program, file):
    report = run(program, f"--source-file=*{file}")
    assert "| 0 passed" not in " ".join(report.split())
