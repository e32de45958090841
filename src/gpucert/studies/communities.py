"""Communities of the smoothed detector, with a certificate for each node's membership."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import msgspec
import numpy as np

from gpucert import records
from gpucert.certificate import Certificate, Node
from gpucert.certification import certify_in
from gpucert.checks import whole_number
from gpucert.errors import GpucertError, InputError
from gpucert.io.atomic import write_text
from gpucert.io.certificates import about_run
from gpucert.io.graphs import read_graph
from gpucert.options import keywords_of
from gpucert.plan import Plan
from gpucert.report.saving import check_destination
from gpucert.report.text import csv_text
from gpucert.runs.run import start_run
from gpucert.sets import NodeSets
from gpucert.settings import CONSENSUS_SAMPLES, MOST_SAMPLES, Settings
from gpucert.studies.consensus import consensus, modularity

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class Membership:
    """Whether a node provably stays with its community's representative, and against how many flips."""

    node: Node
    community: int
    representative: Node
    verdict: Literal["together", "apart", "abstain", "representative"]
    radius: int | None


@dataclass(frozen=True, repr=False)
class CertifiedCommunities:
    """One `Membership` per node, and the certificate of the (node, representative) pairs behind them."""

    members: tuple[Membership, ...]
    modularity: float
    certificate: Certificate

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=Membership.__slots__).astype({"radius": "Int64"})

    def to_json(self) -> str:
        about = about_run(self.certificate)
        return msgspec.json.encode({**about, "modularity": self.modularity, "members": self.members}).decode()

    def save(self, path: str | PathLike[str]) -> None:
        """Write the members as .csv or .json."""
        check_destination(path := Path(path), (".csv", ".json"))
        is_csv = path.suffix.lower() == ".csv"
        write_text(path, csv_text(Membership.__slots__, self._rows()) if is_csv else self.to_json())

    def _rows(self) -> list[list[Any]]:
        return [[getattr(member, name) for name in Membership.__slots__] for member in self.members]

    def __repr__(self) -> str:
        count = 1 + max(member.community for member in self.members)
        return f"<CertifiedCommunities: {len(self.members):,} nodes in {count:,} communities>"


@keywords_of(Settings)
def communities(
    graph: Any, *, consensus_samples: int = CONSENSUS_SAMPLES, **settings: Any
) -> CertifiedCommunities:
    """Find a consensus partition, then certify that each node stays with its community's representative.

    The partition comes from `consensus_samples` noisy graphs and the certificates from `samples`
    others, so that choosing does not bias counting. The other keywords are those of `certify`.
    """
    chosen = Settings(**settings)
    return certify_communities(Plan.of(read_graph(graph), chosen), consensus_samples)


def certify_communities(plan: Plan, consensus_samples: int) -> CertifiedCommunities:
    graph, samples = plan.graph, plan.settings.samples
    consensus_samples = whole_number("consensus_samples", consensus_samples, 1, MOST_SAMPLES)
    if not len(graph.edges):
        raise InputError("the graph has no edges, so it has no communities.")
    with start_run(plan, {"consensus samples": consensus_samples}) as run:
        on_edges = plan.job(NodeSets.of_rows(graph.edges), run.seed)
        plan.warn_if_futile(on_edges)
        run.load(on_edges)
        # The certificate counts samples 0 to N - 1, so the choice is made on later ones (soundness rule 7).
        together = run.count(range(samples, samples + consensus_samples), "Finding the consensus")
        community, representatives = consensus(graph, together / consensus_samples, plan.detector)
        pairs = np.column_stack([np.arange(graph.node_count), representatives[community]])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        if not len(pairs):
            raise GpucertError("no two neighbours stayed together under this noise. Use less of it.")
        certificate = certify_in(run, plan, plan.job(NodeSets.of_rows(pairs), run.seed))
    nodes, chiefs, results = records.shown_nodes(graph), representatives.tolist(), iter(certificate.results)
    members = []
    for node, label in enumerate(community.tolist()):
        if node == chiefs[label]:
            members.append(Membership(nodes[node], label, nodes[node], "representative", None))
        else:
            result = next(results)
            members.append(
                Membership(nodes[node], label, nodes[chiefs[label]], result.verdict, result.radius)
            )
    return CertifiedCommunities(tuple(members), modularity(graph.edges, community), certificate)
