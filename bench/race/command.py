"""One run of the whole `plan` command."""

import json
import os
import subprocess
import sys
import tempfile
import time
from math import inf
from pathlib import Path


def time_limit(seconds: float) -> list[object]:
    """As flags."""
    return [] if seconds == inf else ["--seconds", seconds]


def plan(cohort: Path, *flags: object, env: dict[str, str] | None = None) -> dict:
    """Its summary, with the `whole` time, the peak memory and the `rows` of plan.csv."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "courseswarm", "plan", cohort, "--out", out, *flags]
        began = time.perf_counter()
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, env=env) as run:
            _, status, usage = os.wait4(run.pid, 0)
        whole = time.perf_counter() - began
        if status:
            sys.exit(f"{cohort} could not be planned")
        summary = json.loads(Path(out, "summary.json").read_text())
        rows = Path(out, "plan.csv").read_bytes()
    if summary["broken"]:
        sys.exit(f"the plan of {cohort} breaks a rule")
    return summary | {"whole": whole, "megabytes": usage.ru_maxrss / 1024, "rows": rows}
