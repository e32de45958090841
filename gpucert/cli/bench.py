"""`gpucert bench`."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from gpucert.cli import inputs, outputs
from gpucert.cli.console import print_json, stdout, tell
from gpucert.cli.flags import JsonFlag, with_flags
from gpucert.errors import GpucertError, InputError
from gpucert.read.options import ReadOptions
from gpucert.report import formats

_GRAPH = typer.Argument(
    metavar="[GRAPH]", help="A graph file; if left out, a generated one with a million edges."
)


@with_flags()
def bench(
    reading: ReadOptions,
    graph: Annotated[str | None, _GRAPH] = None,
    out: Annotated[outputs.Paths, outputs.out_option("the timings", formats.BENCHMARK)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Time every back end that can run here against the CPU, and compare their counts."""
    if graph is None and reading != ReadOptions():
        raise InputError("the flags that say how to read a graph need a GRAPH.")
    outputs.check_out(out, formats.BENCHMARK, graph, reading)

    from gpucert.api.benchmark import benchmark
    from gpucert.read.graphs import read_graph
    from gpucert.report.benchmark import benchmark_json, print_benchmark, save_benchmark
    from gpucert.studies.planted import million_edges

    with inputs.stdout_reserved():
        timed = million_edges() if graph is None else read_graph(graph, **asdict(reading))
        for note in timed.notes:
            tell("note", note, "dim")
        found = benchmark(timed, "generated" if graph is None else Path(graph).name)
    with outputs.saved_first((out, partial(save_benchmark, found))):
        if as_json:
            print_json(benchmark_json(found))
        else:
            print_benchmark(stdout(), found)
    if faulty := dict.fromkeys(row.backend for row in found.rows if row.is_faulty):
        raise GpucertError(f"{' and '.join(faulty)} failed or miscounted here. Run `gpucert doctor`.")
