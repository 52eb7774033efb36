import json
import socket
import subprocess

import pytest
from helpers import XREF, command, environment

import xref


def test_plain_output_leads_with_the_answer():
    done = command("Ø40 А/Н", "--full")
    assert done.returncode == 0 and done.out.startswith("Ø40 А/Н → ISO 40 H7/k6\n")
    assert all(text in done.out for text in ("40.027", "40.003", "-2/-1", "###", "model-recalled"))


def test_one_bad_line_does_not_stop_the_others():
    done = command("convert", "--json", "-", stdin="\ufeffØ40 А\r\n\r\nnonsense\r\nØ30 Х\r\n40 H7".encode())
    lines = list(map(json.loads, done.out.splitlines()))
    assert done.returncode == 1 and [line["status"] for line in lines] == ["ok", "error", "ambiguous", "ok"]
    assert lines[0] == xref.convert("Ø40 А").to_dict()


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "utf-16", "gb18030"])
def test_standard_input_in_a_code_page(encoding):
    done = command("--json", "-", stdin="вал ф25 С3\r\nф50 А3/Х3\r\n".encode(encoding))
    assert [json.loads(line)["callout"] for line in done.out.splitlines()] == ["Ø25 С3 shaft", "Ø50 А3/Х3"]


@pytest.mark.parametrize("encoding", ["cp437", "cp866", "cp1251", "cp1252", "gbk", "ascii"])
def test_output_survives_a_code_page(encoding):
    text = command("Ø50 А3/Ш3", "--explain", PYTHONIOENCODING=encoding).stdout.decode(encoding)
    assert "?" not in text
    assert xref.convert(text.replace("→", "->").partition("->")[0]).callout == "Ø50 А3/Ш3"
    data = command("--json", "Ø50 А3/Ш3", PYTHONIOENCODING=encoding).stdout
    assert json.loads(data)["shaft"]["class"] == "Ш3"
    assert command("--help", PYTHONIOENCODING=encoding).returncode == 0


def test_a_closed_pipe_is_quiet():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([XREF, *["Ø40 А/Н"] * 500], env=environment(), **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_class_without_a_size():
    table = command("А3/Х3")
    assert table.returncode == 0 and "30–50" in table.out and "-32/-100" in table.out
    as_json = command("А3/Х3", "--json")
    assert as_json.returncode == 1 and json.loads(as_json.out)["error"]["code"] == "missing_size"


def test_an_unquoted_callout_is_one_callout():
    assert json.loads(command("Ø50", "А3/Х3", "--json").out)["callout"] == "Ø50 А3/Х3"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["Ø30 Х"], 1),
        (["Ø30 Х", "--feature", "shaft"], 0),
        (["--system", "gb159", "40 d6"], 0),
        (["40 А", "--system", "din"], 2),
        (["bacth", "list.csv"], 2),
        (["batch", "absent.csv"], 2),
        (["--lang", "ru", "search", "ходовая"], 0),
        (["search", "qwerty"], 1),
        (["40 А", "--tables", "absent.csv"], 2),
        (["check", "Ø40 А", "40.027"], 0),
        (["check", "Ø40 А", "40.028"], 1),
        (["identify", "25", "-0.025", "-0.085"], 0),
        (["design", "40"], 2),
        (["design", "40", "--clearance", "-20", "24"], 0),
        (["tables", "check"], 0),
    ],
)
def test_exit_codes(arguments, code):
    assert command(*arguments).returncode == code


def test_errors_speak_the_chosen_language():
    assert "螺纹" in command("convert", "М10×1.5 кл.2", "--lang", "zh").err
    assert "Файла absent.csv нет" in command("batch", "absent.csv", XREF_LANG="ru").err


def test_explain_shows_step_source_formula_derivation_and_ranking():
    text = command("Ø20 Н hole", "--explain").out
    # 6·∛24 = 17.3; K7 at 20 mm is -2 + Δ8 in the standard's own example.
    assert all(
        piece in text
        for piece in ("18–30 mm", "Model-recalled", "6·∛d = 17.3", "IT7 = 21", "ES = -2", "Δ = 8", "distance")
    )


def test_a_port_in_use_is_a_clear_error():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("serve", "--port", taken.getsockname()[1])
    assert done.returncode == 2 and "--port" in done.err
