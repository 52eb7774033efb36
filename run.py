"""Run fitxref from a checkout, in a virtual environment that this script makes and keeps up to date.

python run.py xref "Ø50 А3/Х3"     the xref command
python run.py test                 the tests, on all cores; further arguments go to pytest
python run.py install ocr          an extra; the command installs those that it needs
python run.py lint                 ruff, mypy and the import contract
python run.py bench convert        one of the scripts in benchmarks/
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
EXTRAS = {"xref": "", "test": "[test]", "lint": "[test,lint]", "bench": "[all,bench]", "install": ""}


def install(extras: str) -> None:
    """Install the checkout, unless this project file's dependencies are there already."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + extras.encode()
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(wanted).hexdigest()[:12]}"
    if stamp.exists():
        return
    print(f"Installing fitxref{extras} into .venv; this happens once.", file=sys.stderr)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True)
    pip = [
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--editable",
        f".{extras}",
    ]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above, then run the same command again.")
    stamp.touch()


def become(*command: str) -> int:
    """Run in this process's place, so that its signals arrive. On Windows, Ctrl-C reaches both."""
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


def main(task: str = "", *arguments: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        sys.exit("fitxref needs Python 3.11 or later.")
    if task not in EXTRAS or (task in ("bench", "install") and not arguments):
        sys.exit(__doc__)
    install("[dxf,ocr]" if task == "xref" and arguments[:1] == ("serve",) else EXTRAS[task])
    if task == "install":
        install(f"[{','.join(arguments)}]")
        return 0
    if task == "xref":
        os.environ["XREF_INSTALLER"] = str(ROOT / "run.py")  # the command calls it for an extra that it lacks
        return become(str(SCRIPTS / "xref"), *arguments)
    os.chdir(ROOT)
    if task == "test":
        return become(PYTHON, "-m", "pytest", "-n", "auto", *arguments)
    if task == "bench":
        return become(PYTHON, f"benchmarks/{arguments[0]}.py", *arguments[1:])
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return max(subprocess.call([str(SCRIPTS / tool), *rest]) for tool, *rest in checks)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
