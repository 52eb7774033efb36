"""The optional parts. Under run.py, one that is missing is installed when it is first needed."""

import os
import sys
from importlib import invalidate_caches
from importlib.util import find_spec

_MODULES = {
    "djvu": ("djvu_rs",),
    "dxf": ("ezdxf",),
    "ocr": ("onnxruntime", "cv2", "rapidocr", "pillow_heif"),
    "sql": ("sqlalchemy", "psycopg"),
}


def _is_installed(extra: str) -> bool:
    return all(name in sys.modules or find_spec(name) for name in _MODULES[extra])


def provide(extra: str) -> None:
    """If it is still missing after this, the caller's import fails and it names the extra."""
    if (installer := os.environ.get("XREF_INSTALLER")) and not _is_installed(extra):
        import subprocess

        subprocess.call([sys.executable, installer, "install", extra], stdin=subprocess.DEVNULL, stdout=sys.stderr)
        invalidate_caches()
