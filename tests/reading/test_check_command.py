import json

from courseswarm.cli.main import main

STUDENTS = "Student ID,name,Choice 1,Choice 2,Shoe size\nA,Ann,python,sql,38\n"
COURSES = "id,objectives,Days,Time\nPY,python,MW,9:00-9:50\nDB,sql,F,9:00-9:50\n"


def test_check_shows_how_each_column_was_read(folder, capsys):
    assert main(["check", str(folder(STUDENTS, COURSES))]) == 0
    assert capsys.readouterr().out.splitlines()[:8] == [
        "students.csv: name",
        '  "Student ID" as id',
        '  "Choice 1" as choices',
        '  "Choice 2" as choices',
        '  "Shoe size" is ignored',
        "courses.csv: id, objectives",
        '  "Days + Time" as meets',
        'Read "Choice 1", "Choice 2" as one request of ranked choices (the first is best). '
        'Each student is to get 1 of them (set "choose" to change that).',
    ]


def test_the_columns_as_json(folder, capsys):
    main(["check", str(folder(STUDENTS, COURSES)), "--json"])
    columns = json.loads(capsys.readouterr().out)["columns"]
    assert columns[0] == {"file": "students.csv", "header": "Student ID", "field": "id"}
    assert [column["header"] for column in columns if column["field"] is None] == ["Shoe size"]
