"""Reads a file of results, compares each with its limits as Decimals, and writes it out with a verdict."""

import csv
import sys
from decimal import Decimal


def main(source: str, target: str) -> None:
    # Importing pathlib would be a cost that the loop does not need.
    with open(source, encoding="utf-8", newline="") as read, open(target, "w", encoding="utf-8", newline="") as written:  # noqa: PTH123
        rows, writer = csv.reader(read), csv.writer(written)
        header = next(rows)
        result, lower, upper = map(header.index, ("result", "lower", "upper"))
        writer.writerow([*header, "verdict"])
        for row in rows:
            value = Decimal(row[result].lstrip("<"))
            conforms = value <= Decimal(row[upper]) and (not row[lower] or value >= Decimal(row[lower]))
            writer.writerow([*row, "pass" if conforms else "fail"])


if __name__ == "__main__":
    main(*sys.argv[1:])
