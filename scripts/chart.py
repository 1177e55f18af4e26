#!/usr/bin/env python3
"""Draws the first table of times faster in a Markdown page: chart.py < speed.md > speed.svg"""

import math
import re
import sys

OPERATIONS = (("sign", "#1b5e9e"), ("verify", "#e08a00"), ("derive", "#3b8a3e"),
              ("again", "#8a3b7e"))
LEFT, WIDTH, TOP, BAR, ROW, MOST = 130, 560, 50, 10, 53, 64


def read_rows(page: str) -> list[tuple[str, list[float]]]:
    rows: list[tuple[str, list[float]]] = []
    for line in page.splitlines():
        ratios = [float(ratio) for ratio in re.findall(r"= \*\*([0-9.]+)\*\*", line)]
        if ratios:
            rows.append((line.split("|")[1].strip(), ratios))
        elif rows:
            break
    return rows


def position(ratio: float) -> float:
    return LEFT + WIDTH * math.log(ratio) / math.log(MOST)


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def draw(rows: list[tuple[str, list[float]]]) -> list[str]:
    bottom = TOP + ROW * len(rows)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 30}" '
             f'height="{bottom + 30}" font-family="sans-serif" font-size="11">',
             '<rect width="100%" height="100%" fill="#fff"/>',
             text(LEFT, 20, "Times faster than OpenSSL 3.0's default provider (logarithmic)")]
    for index, (name, colour) in enumerate(OPERATIONS):
        parts.append(text(LEFT + 70 * index, 38, f"&#9632; {name}", colour=colour))
    for mark in (2 ** power for power in range(MOST.bit_length())):
        parts.append(f'<path d="M{position(mark):.0f} {TOP - 4}V{bottom}" stroke="#ddd"/>')
        parts.append(text(position(mark), bottom + 16, f"{mark}&#215;", "middle"))
    for row, (curve, ratios) in enumerate(rows):
        parts.append(text(LEFT - 8, TOP + ROW * row + 2 * BAR, curve, "end"))
        for index, ((_, colour), ratio) in enumerate(zip(OPERATIONS, ratios)):
            y = TOP + ROW * row + (BAR + 1) * index
            parts.append(f'<path d="M{LEFT} {y}H{position(ratio):.0f}v{BAR}H{LEFT}z" '
                         f'fill="{colour}"/>')
            parts.append(text(position(ratio) + 4, y + BAR - 1, f"{ratio:.1f}"))
    return parts + ["</svg>"]


if __name__ == "__main__":
    print("\n".join(draw(read_rows(sys.stdin.read()))))
