import ctypes
import subprocess
import sys

import pytest
from helpers import XREF, environment, tool
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=200)
settings.load_profile("seeded")

if sys.platform == "win32":
    # Wine starts its desktop on first use. Started by a command under test, it would hold that one's pipes open.
    ctypes.windll.user32.GetDesktopWindow()


@pytest.fixture(autouse=True)
def _no_user_settings(monkeypatch):
    for name in ("XREF_TABLES", "XREF_LANG"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """Convert a file with LibreOffice, and return the new file."""
    program = tool("soffice", "libreoffice")
    profile = tmp_path_factory.mktemp("office").as_uri()

    def convert(source, to):
        out = source.parent / "from-office"
        command = [
            program,
            f"-env:UserInstallation={profile}",
            "--headless",
            "--convert-to",
            to,
            "--outdir",
            out,
            source,
        ]
        subprocess.run(command, check=True, capture_output=True, timeout=180)
        return out / f"{source.stem}.{to.partition(':')[0]}"

    return convert


@pytest.fixture(scope="session")
def site():
    """The address of a running `xref serve`."""
    with subprocess.Popen(
        [XREF, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True, env=environment()
    ) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
