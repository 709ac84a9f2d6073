import pytest

import courseswarm as cs
from courseswarm.studies.run_log import RunLog


def run_log(folder, seed=1, dim=10):
    return RunLog(
        folder, problem="function", seed=seed, settings={"dim": dim}, results={"error": float}
    )


@pytest.fixture
def folder(tmp_path):
    kept = run_log(tmp_path)
    kept.append((1, "a", 1), {"error": 0.25})
    kept.append((1, "a", 2), {"error": 0.125})
    return tmp_path


def test_runs_come_back_with_their_settings_and_seeds(folder):
    first, second = run_log(folder).rows.values()
    seed = first["seed"]
    assert first == {"function": 1, "method": "a", "run": 1, "seed": seed, "dim": 10, "error": 0.25}
    assert second["seed"] != seed


def test_a_kill_at_any_byte_loses_only_the_unfinished_line(folder):
    path = folder / "runs.csv"
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        resumed = run_log(folder)
        assert len(resumed.rows) == max(0, whole[:length].count(b"\n") - 1)
        for run, error in (1, 0.25), (2, 0.125):
            if (1, "a", run) not in resumed.rows:
                resumed.append((1, "a", run), {"error": error})
        assert path.read_bytes() == whole


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"dim": 30}, 'row 2, column "dim": .* with 10, not 30'),
        ({"seed": 2}, "another seed than 2"),
    ],
)
def test_other_settings_are_refused(folder, other, message):
    with pytest.raises(cs.InputError, match=message):
        run_log(folder, **other)


@pytest.mark.parametrize("content", [b"name,time\nAnn,5\n", b"no line end", b"\xff\xfe\x00"])
def test_someone_elses_file_is_refused_and_left_alone(tmp_path, content):
    (tmp_path / "runs.csv").write_bytes(content)
    with pytest.raises(cs.InputError, match="not the runs of this study"):
        run_log(tmp_path)
    assert (tmp_path / "runs.csv").read_bytes() == content


def test_a_damaged_line_is_named(folder):
    path = folder / "runs.csv"
    path.write_text(path.read_text().replace("0.125", "oops"))
    with pytest.raises(cs.InputError, match="row 3: This run cannot be read"):
        run_log(folder)


def test_a_file_saved_again_on_windows_still_opens(folder):
    path, rows = folder / "runs.csv", run_log(folder).rows
    path.write_text(path.read_text() + "\n", encoding="utf-8-sig", newline="\r\n")
    assert run_log(folder).rows == rows
