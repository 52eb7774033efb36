import io
import json
import re
import subprocess
import sys
import tempfile
from urllib.request import urlopen

import pytest
from helpers import ROOT, command
from lxml import etree, html
from xref_web import create_app

from xref.present.blocks import Bar, Picture
from xref.present.diagram import diagram

HOSTILE = '"><script>alert(1)</script>'


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


@pytest.mark.parametrize(
    ("callout", "options", "status"),
    [
        ("Ø50 А3/Х3", {}, 200),
        ("φ40 d6", {}, 200),
        ("Ø25 js7", {"classes": "all"}, 200),
        ("Ø100 Х3", {"feature": "shaft", "system": "ost", "lang": "ru"}, 200),
        ("Ø40 А", {"min_evidence": "printed"}, 422),
        ("Ø40 Ш7", {"lang": "zh"}, 422),
    ],
)
def test_the_api_returns_what_the_command_prints(client, callout, options, status):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    printed = json.loads(command(callout, "--json", *flags).out)
    response = client.get("/api/v1/convert", query_string={"q": callout, **options})
    assert (response.status_code, response.json) == (status, printed)
    assert client.post("/api/v1/convert", query_string=options, json=[callout] * 2).json == [printed] * 2


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("GET", "convert", None, 400),
        ("GET", "convert?q=40A&system=din", None, 400),
        ("GET", "convert?q=" + "1" * 201, None, 422),
        ("GET", "search?q=" + "a" * 201, None, 400),
        ("GET", "design?size=40&min=a&max=9", None, 422),
        ("GET", "absent", None, 404),
        ("PUT", "convert", None, 405),
        ("POST", "convert", "[1]", 400),
        ("POST", "convert", "[" * 100_000, 400),
        ("POST", "convert", json.dumps(["40 A"] * 1001), 413),
        ("POST", "convert", " " * 1_000_001, 413),
    ],
    ids=lambda value: str(value)[:30],
)
def test_api_errors_are_json(client, method, path, body, status):
    response = client.open(f"/api/v1/{path}", method=method, data=body)
    assert response.status_code == status and response.json["error"]["message"]


def test_the_other_api_routes(client):
    assert client.get("/api/v1/search?q=shrink fit").json["results"][0]["class"] == "Гр"
    assert client.get("/api/v1/identify?q=24.975 24.915").json["matches"][0]["class"] == "Х3"
    assert len(client.get("/api/v1/check?q=40 А&measured=40,027 40.01,40.02&measured=40").json["measurements"]) == 4
    assert client.get("/api/v1/design?size=36&kind=interference&min=18&max=59").json["fits"][0]["fit"] == "H7/s6"
    assert client.post("/api/v1/convert", data='["\\ud800"]').json[0]["input"] == "\ud800"


def test_the_api_agrees_with_its_description(site, folder):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    arguments = ["run", f"{site}api/v1/openapi.json", "--checks", checks, "--max-examples", "40", "--seed", "1"]
    done = subprocess.run([sys.executable, "-m", "schemathesis.cli", *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0 and "passed" in done.stdout, done.stdout + done.stderr


def test_every_link_leads_somewhere_and_keeps_the_language(client):
    waiting, seen = ["/?lang=ru", "/?q=40 А/Н&lang=ru"], set()
    while waiting:
        response = client.get(address := waiting.pop())
        assert response.status_code == 200 and "default-src 'none'" in response.headers["Content-Security-Policy"], (
            address
        )
        if response.mimetype != "text/html" or address.startswith("/pocket.html"):  # it holds all three languages
            continue
        page = html.fromstring(response.text)
        assert page.get("lang") == "ru" and len(page.xpath("//h1")) == 1 and not page.xpath("//@style"), address
        # One page of each kind is enough, apart from the old classes' own.
        for link in page.xpath("//a[not(@hreflang)]/@href | //link/@href | //script/@src"):
            kind = re.sub(r"(?<=/iso/).*|(?<=q=)%C3%98\d\d\d?(?:\.\d+)?%20.*|#.*", "", link)
            if link.startswith("/") and kind not in seen and (len(seen) < 400 or "q=" not in link):
                seen.add(kind)
                waiting.append(link.partition("#")[0])
    assert {"/chart?lang=ru", "/classes/gb159/dc4?lang=ru", "/static/site.css"} <= seen


@pytest.mark.parametrize(
    ("header", "lang"), [("ru-RU,ru;q=0.9,en;q=0.8", "ru"), ("de,zh-TW;q=0.5", "zh"), ("fr", "en")]
)
def test_the_browsers_language(client, header, lang):
    assert f'<html lang="{lang}">' in client.get("/", headers={"Accept-Language": header}).text


@pytest.mark.parametrize(
    "path",
    [
        "/?q=",
        "/?q=40 А&x=",
        "/?q=40 А&system=",
        "/identify?q=",
        "/check?q=40 А&hole=",
        "/design?min=1&max=9&size=",
        "/classes/ost/",
    ],
)
def test_users_text_stays_text(client, path):
    assert "<script>alert" not in client.get(path + HOSTILE).text


def test_behind_a_proxy_links_keep_the_prefix(client):
    page = html.fromstring(client.get("/?q=40 А", base_url="http://localhost/fits").text)
    assert all(link.startswith("/fits/") for link in page.xpath("//@href | //@src | //@action") if link.startswith("/"))


@pytest.mark.parametrize("path", ["/batch", "/annotate"])
def test_an_upload_leaves_nothing_and_its_name_is_made_safe(client, folder, monkeypatch, path):
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    data = f"fit\nØ40 А\nØ30 Х\n{HOSTILE[1:]}\n".encode()
    shown = client.post(path, data={"file": (io.BytesIO(data), "../дета;ли<script>.csv")})
    assert shown.status_code == 200 and "<script>alert" not in shown.text and 'download="дета_ли_script_' in shown.text
    sent = client.post(path, data={"text": data.decode(), "download": "1"})
    assert "attachment" in sent.headers["Content-Disposition"] and "40 H7" in sent.text
    assert not list(folder.iterdir())


@pytest.mark.parametrize(
    ("data", "status"),
    [(b"x" * 5_100_000, 413), (b"fit\n" + b"40 A3\n" * 100_001, 413), (b"", 400)],
    ids=["bytes", "rows", "empty"],
)
def test_upload_limits(client, data, status):
    assert client.post("/batch", data={"file": (io.BytesIO(data), "a.csv")}).status_code == status


def test_a_database_upload_comes_back_with_its_table(client, folder):
    command("batch", ROOT / "examples/parts.csv", "-o", "parts.db")
    sent = client.post(
        "/batch", data={"file": (io.BytesIO((folder / "parts.db").read_bytes()), "parts.db"), "download": "1"}
    )
    assert "parts_xref.db" in sent.headers["Content-Disposition"] and b'CREATE TABLE "parts_xref"' in sent.data


def test_a_3_um_zone_beside_a_300_um_gap_is_enlarged():
    old = Bar("hole", "old", 3, 0)
    picture = etree.fromstring(
        diagram(Picture((old, Bar("hole", "new", 4, 0, old), Bar("shaft", HOSTILE, -300, -340))))
    )
    to_scale, _, _, far, enlarged, new, outside = (float(box.get("height")) for box in picture.findall("rect")[:7])
    assert far / to_scale == pytest.approx(40 / 3, rel=0.1)
    assert (
        enlarged > 40 and new / enlarged == pytest.approx(4 / 3, rel=0.01) and outside == pytest.approx(new - enlarged)
    )


def test_waitress_serves_the_site_too():
    script = (
        "import socket, xref_cli.serve, xref_web; listener = socket.create_server(('127.0.0.1', 0));"
        "print(listener.getsockname()[1], flush=True); xref_cli.serve.run_waitress(xref_web.create_app(), listener)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert json.load(urlopen(f"http://127.0.0.1:{server.stdout.readline().strip()}/healthz")) == {
                "status": "ok"
            }
        finally:
            server.terminate()
