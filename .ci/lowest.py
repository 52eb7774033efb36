"""Install the lowest versions that pyproject.toml allows, and run the tests that read files with them.

Run it with Python 3.11: python .ci/lowest.py [TEST...]
"""

import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parent.parent
TESTS = ("test_batch*.py", "test_*_reader*.py", "test_annotate_documents.py", "test_own_tables.py")


def lowest_pins() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["dxf"]
    if unbounded := [requirement for requirement in requirements if ">=" not in requirement]:
        sys.exit(f"Give these a lowest version: {', '.join(unbounded)}")
    return [requirement.replace(">=", "==", 1) for requirement in requirements]


def main() -> int:
    tests = sys.argv[1:] or [str(path) for pattern in TESTS for path in sorted((ROOT / "tests").glob(pattern))]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts" if sys.platform == "win32" else "bin", "python")
        install = [python, "-m", "pip", "install", "-q", "--no-compile", "-e", ROOT, "pytest", "hypothesis", "openpyxl"]
        return subprocess.call([*install, *lowest_pins()]) or subprocess.call(
            [python, "-m", "pytest", "-q", *tests], cwd=ROOT
        )


if __name__ == "__main__":
    sys.exit(main())
