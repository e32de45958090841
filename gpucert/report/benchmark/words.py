"""What every form of a benchmark's report says."""

from collections.abc import Iterator

from gpucert.core.figures import duration, rate
from gpucert.core.names import counted
from gpucert.core.results.benchmark import Benchmark, Row

FIGURES = "Set-up", "Graphs a second", "Against the CPU", "Certificate (projected)"
HEADINGS = "Job", "Back end", *FIGURES, "Counts"
HOW_TO_READ = (
    "Set-up and the graphs clustered a second are measured. Set-up prepares the job, and on a GPU it "
    "includes loading the libraries and compiling. The CPU compiles only once, which is not counted. The "
    "time of a whole certificate, marked ~, is projected from those two. The CPU's counts are the reference: "
    "the other back ends' are compared with them on the first few graphs of each job."
)


def headline(found: Benchmark) -> str:
    if faulty := dict.fromkeys(row.backend for row in found.rows if row.is_faulty):
        return f"{' and '.join(faulty)} failed or miscounted on this machine"
    on_a_gpu = [row for row in found.rows if row.backend != "cpu" and row.status == "timed"]
    if not on_a_gpu:
        return "Only the CPU could be timed on this machine"
    best = max(on_a_gpu, key=lambda row: row.ratio_to_cpu or 0)
    if (ratio := best.ratio_to_cpu or 0) <= 1:
        return "The CPU was fastest on every job"
    return f"At best, {best.backend} was {rate(ratio)} times as fast as the CPU ({best.job})"


def table(found: Benchmark) -> Iterator[tuple[Row, list[str]]]:
    """Each row with its cells. A back end that ran no job at all is left to `causes`."""
    tried = {row.backend for row in found.rows if row.status != "not run"}
    for row in found.rows:
        if row.backend in tried:
            yield row, [row.job, row.backend, *_figures(row), _counts(row)]


def _figures(row: Row) -> list[str]:
    spelt = (
        (row.setup_seconds, duration),
        (row.clusterings_per_second, rate),
        (row.ratio_to_cpu, lambda ratio: f"{rate(ratio)}x"),
        (row.projected_seconds, lambda seconds: f"~{duration(seconds)}"),
    )
    return ["" if figure is None else spell(figure) for figure, spell in spelt]


def _counts(row: Row) -> str:
    if row.counts == "another detector":
        return f"another detector; {int(100 * (row.share_equal or 0))}% equal"
    return "DIFFERENT" if row.counts == "different" else row.counts or row.status


def causes(found: Benchmark) -> list[str]:
    """Why rows have no figures, or wrong counts, with each cause stated once."""
    jobs: dict[tuple[str, str, str], list[str]] = {}
    for row in found.rows:
        if row.cause:
            what = "failed" if row.status == "failed" else "was not run"
            jobs.setdefault((row.backend, what, row.cause), []).append(row.job)
        elif row.counts == "different":
            jobs.setdefault((row.backend, "miscounted", "do not certify with it here"), []).append(row.job)
    everything = len({row.job for row in found.rows})
    return [
        f"{backend} {what}{'' if len(names) == everything else ' on ' + ', '.join(names)}: {cause}."
        for (backend, what, cause), names in jobs.items()
    ]


def facts(found: Benchmark) -> dict[str, str]:
    graph, hardware = found.graph, found.hardware
    clusterings = {row.method: row.clusterings for row in found.rows}
    memory = f"{hardware.memory_bytes / 2**30:.0f} GiB"
    return {
        "Graph": f"{graph.name}, with {counted(graph.nodes, 'node')} and {counted(graph.edges, 'edge')}",
        "Jobs": (
            f"{found.victim_sets:,} random victim pairs each. Smoothing, under three detectors, clusters "
            f"{clusterings['smoothing']:,} graphs, against {found.attackers} random attackers at beta 0.7. "
            f"Holdout, under louvain, clusters {clusterings['holdout']:,}, against any edges."
        ),
        "CPU": f"{hardware.processor}, {counted(hardware.cores, 'core')}, {memory}, {hardware.system}",
        "GPU": f"{'; '.join(hardware.gpus)}; CUDA {hardware.cuda}" if hardware.gpus else "none",
        "Versions": ", ".join(" ".join(each) for each in found.versions.items()),
    }
