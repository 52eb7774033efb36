"""Large part lists in each format. Run as a script, so that making one does not add to a benchmark's memory."""

import csv
import random
import sqlite3
import struct
import sys
from contextlib import closing
from pathlib import Path

from common import FITS, callouts

HEADINGS = ("NUM", "DRAWING", "NAME", "MATERIAL", "FIT", "QTY")
NAMES = ("Вал коробки скоростей", "Втулка распорная", "Колесо зубчатое", "Крышка, левая", "Ось рычага")


def rows(count, distinct):
    rng = random.Random(2)
    pool = [text.replace("φ", "ф").replace("Ø", "Ф") for text in callouts(distinct, untidy=True)] if distinct else None
    for number in range(count):
        callout = rng.choice(pool) if pool else f"ф{3 + number * 7919 % count * 497 / count:.6f} {rng.choice(FITS)}"
        yield f"{number:07d}", f"1К62-{number % 99:02d}-{number % 997}", rng.choice(NAMES), "40Х", callout, number % 9


def named_rows(count, every_layout):
    """Every name differs, and holds its callout after a drawing number and before a material or a standard.

    With `every_layout`, the sign, spacing, decimals and a length vary too, so that few names are laid out alike.
    """
    rng = random.Random(3)
    parts = "Втулка,Штифт,Ось рычага,Развертка,Калибр-скоба,Кольцо упорное,Палец,Гильза,Ролик,Шкив,轴套,Bush".split(",")
    tails = ("", " ст.45", " ГОСТ 3128-70", *((" сталь 40Х", " 2 шт.", " Бр.ОЦС") if every_layout else ()))
    for number in range(count):
        callout = f"Ø{rng.randint(3, 250)}{rng.choice(FITS)}"
        if every_layout:
            size = rng.choice((rng.randint(3, 250), round(rng.uniform(3, 99), 1)))
            length = rng.choice(("", f"×{rng.randint(10, 300)}"))
            callout = f"{rng.choice('Øф')}{size}{rng.choice(('', ' '))}{rng.choice(FITS)}{length}"
        name = f"{rng.choice(parts)} {8000 + number // 1000}-{number % 1000:04d} {callout}{rng.choice(tails)}"
        yield f"{number:07d}", f"1К62-{number % 99:02d}-{number % 997}", name, "40Х", "", number % 9


def write_csv(path, records):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADINGS)
        writer.writerows(records)


def write_db(path, records):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"CREATE TABLE parts ({', '.join(HEADINGS)})")
        database.executemany("INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?)", records)


def write_dbf(path, records):
    widths, count = (7, 12, 22, 4, 22, 2), 0
    with path.open("wb") as file:
        file.write(bytes(32))
        file.writelines(
            struct.pack("<11sc4xB15x", name.encode(), b"C", width) for name, width in zip(HEADINGS, widths, strict=True)
        )
        file.write(b"\r")
        for record in records:
            file.write(
                b" "
                + "".join(str(cell).ljust(width) for cell, width in zip(record, widths, strict=True)).encode("cp866")
            )
            count += 1
        file.seek(0)
        file.write(struct.pack("<4BIHH", 3, 95, 1, 1, count, 33 + 32 * len(widths), 1 + sum(widths)))


def write_xlsx(path, records):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        for number, record in enumerate([HEADINGS, *records]):
            sheet.write_row(number, 0, record)


if __name__ == "__main__":
    # The third argument is the number of distinct callouts, 0 for every row, `names` or `layouts`.
    target, count, distinct = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
    write = {".csv": write_csv, ".db": write_db, ".dbf": write_dbf, ".xlsx": write_xlsx}[target.suffix]
    write(target, rows(count, int(distinct)) if distinct.isdigit() else named_rows(count, distinct == "layouts"))
