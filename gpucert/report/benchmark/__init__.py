"""A benchmark in the terminal, and as JSON, Markdown or a page."""

import json
import re
from dataclasses import asdict
from pathlib import Path

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from gpucert.core.results.benchmark import Benchmark
from gpucert.report import formats
from gpucert.report.benchmark import words
from gpucert.report.benchmark.chart import Chart
from gpucert.report.pages import render_alone
from gpucert.report.saving import check_destination
from gpucert.report.text import printable
from gpucert.store.atomic import write_text

_MARKDOWN_SYNTAX = re.compile(r"[\\`*_\[\]<>|&]")


def save_benchmark(found: Benchmark, path: Path) -> None:
    check_destination(path, formats.BENCHMARK)
    write_text(path, {".json": benchmark_json, ".md": _markdown, ".html": _page}[path.suffix.lower()](found))


def benchmark_json(found: Benchmark) -> str:
    return json.dumps({"format": 1, **asdict(found)}, indent=2) + "\n"


def print_benchmark(console: Console, found: Benchmark) -> None:
    table = Table(box=SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading in words.HEADINGS:
        is_figure = heading in words.FIGURES
        table.add_column(
            heading.replace(" ", "\n", 1) if is_figure else heading,
            justify="right" if is_figure else "left",
            overflow="fold",
        )
    for row, cells in words.table(found):
        table.add_row(*cells, style="red" if row.is_faulty else None)
    console.print(words.headline(found), style="bold")
    console.print(table)
    for sentence in words.causes(found):
        console.print(printable(sentence))
    console.print(f"\n{words.HOW_TO_READ}", style="dim")
    facts = Table.grid(padding=(0, 2))
    facts.add_column(style="bold", no_wrap=True)
    facts.add_column(overflow="fold")
    for label, value in words.facts(found).items():
        facts.add_row(label, printable(value))
    console.print()
    console.print(facts)


def _markdown(found: Benchmark) -> str:
    def escaped(text: str) -> str:
        return _MARKDOWN_SYNTAX.sub(r"\\\g<0>", printable(text))

    rule = ["---:" if heading in words.FIGURES else "---" for heading in words.HEADINGS]
    lines = [words.HEADINGS, rule, *(cells for _, cells in words.table(found))]
    paragraphs = [
        f"# {words.headline(found)}",
        "\n".join(f"| {' | '.join(line)} |" for line in lines),
        *map(escaped, words.causes(found)),
        words.HOW_TO_READ,
        "\n".join(f"- **{label}:** {escaped(value)}" for label, value in words.facts(found).items()),
    ]
    return "\n\n".join(paragraphs) + "\n"


def _page(found: Benchmark) -> str:
    timed = tuple(row for row in found.rows if row.status == "timed")
    return render_alone("benchmark.html", found=found, words=words, chart=Chart(timed) if timed else None)
