"""Finds the packages. Some folders get a prefix, as their bare names would clash with other distributions."""

from pathlib import Path

from setuptools import find_packages, setup

FOLDERS = {"xref": "xref"} | {f"xref_{name}": name for name in ("cli", "web", "legacy_data", "modern_data")}
inner = [f"{package}.{name}" for package, folder in FOLDERS.items() for name in find_packages(Path(folder))]
setup(packages=[*FOLDERS, *inner], package_dir=FOLDERS)
