"""The Jinja set-up, and the compiled templates that it keeps between runs."""

import tempfile

import jinja2
import pytest

from courseswarm.reports.page import environment, render_report


@pytest.fixture
def run(result, monkeypatch, tmp_path):
    """Renders the report as a new process would. Gives it, and how many templates it compiled."""
    compiled, compile = [], jinja2.Environment.compile

    def counting(self, source, name, *others):
        compiled.append(name)
        return compile(self, source, name, *others)

    def run():
        compiled.clear()
        environment._environment.cache_clear()
        return render_report(result._outcome), len(compiled)

    monkeypatch.setattr(jinja2.Environment, "compile", counting)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield run
    environment._environment.cache_clear()


def test_a_second_run_compiles_nothing(run):
    page, compiled = run()
    assert compiled == 3
    assert run() == (page, 0)


@pytest.mark.parametrize("length", [0, 20, 500])
def test_a_damaged_cache_is_replaced(run, tmp_path, length):
    page, compiled = run()
    for file in tmp_path.rglob("*.cache"):
        file.write_bytes(file.read_bytes()[:length])
    assert run() == (page, compiled)
    assert run() == (page, 0)


def test_the_report_needs_no_temporary_folder(run, monkeypatch, tmp_path):
    first = run()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert run() == first


def test_the_report_is_made_though_the_cache_cannot_be_written(run, monkeypatch):
    def full_disk(*_, **__):
        raise OSError("No space left on device")

    monkeypatch.setattr(tempfile, "NamedTemporaryFile", full_disk)
    assert "5 of 7 students served" in run()[0]
    assert run()[1] == 3


def test_values_are_escaped_and_a_missing_one_fails():
    jinja = jinja2.Environment()
    environment.configure(jinja)
    template = jinja.from_string("{{ name }} {{ [name]|script_json }}")
    assert template.render(name="</script>") == '&lt;/script&gt; ["\\u003c/script>"]'
    with pytest.raises(jinja2.UndefinedError):
        template.render()
