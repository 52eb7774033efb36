import csv
import io
import os
import shutil
import struct
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests/files/reference"
XREF = shutil.which("xref", path=str(Path(sys.executable).parent))
OWN_HEADING = "feature,class,over_mm,upto_mm,upper_um,lower_um,source\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def shared(name):
    """A reference file that is kept outside the project."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference file ../shared/{name} is absent")
    return path


def tool(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("XREF_REQUIRE_TOOLS") else pytest.skip)(f"{names[0]} is not installed")
    return found


def environment(**more):
    kept = {name: value for name, value in os.environ.items() if name not in ("XREF_TABLES", "XREF_LANG")}
    return kept | {"PYTHONIOENCODING": "utf-8"} | more


def command(*arguments, stdin=b"", **variables):
    """Run the installed xref. Its output is also decoded, as `.out` and `.err`."""
    done = subprocess.run(
        [XREF, *map(str, arguments)], input=stdin, capture_output=True, env=environment(**variables), timeout=120
    )
    done.out, done.err = (data.decode(errors="replace").replace("\r\n", "\n") for data in (done.stdout, done.stderr))
    assert "Traceback" not in done.err, done.err
    return done


def read_csv(path, delimiter=","):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def records(path, delimiter=","):
    heading, *rows = read_csv(path, delimiter)
    return [dict(zip(heading, row, strict=True)) for row in rows]


def csv_text(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def write(path, text, encoding="utf-8"):
    Path(path).write_bytes(text.encode(encoding))
    return Path(path)


def write_dbf(path, names, rows, encoding, code_page_byte=0, deleted=()):
    """dBASE III, with every field 40 characters."""
    head = struct.pack(
        "<4BIHH17xB2x", 3, 95, 1, 1, len(rows), 33 + 32 * len(names), 1 + 40 * len(names), code_page_byte
    )
    fields = b"".join(struct.pack("<11sc4xB15x", name.encode(), b"C", 40) for name in names)
    body = b"".join(
        (b"*" if number in deleted else b" ") + b"".join(cell.encode(encoding).ljust(40) for cell in row)
        for number, row in enumerate(rows)
    )
    Path(path).write_bytes(head + fields + b"\r" + body + b"\x1a")
    return Path(path)


def limits(part):
    return part.upper_um, part.lower_um


def sizes_in(zone):
    """Both ends of a step. In the old tables 0.1 and 1 mm open a step."""
    hair, old = Decimal("0.001"), zone["system"] != "iso"
    over, upto = Decimal(zone["over_mm"]), Decimal(zone["upto_mm"])
    return (over if old and over in (Decimal("0.1"), 1) else over + hair), (upto - hair if old and upto == 1 else upto)
