"""Communities of the smoothed detector, with a certificate for each node's membership."""

import numpy as np

from gpucert.core.checks import MOST_SAMPLES, whole_number
from gpucert.core.results import records
from gpucert.core.results.communities import CommunitiesRecord, Membership
from gpucert.core.sets import NodeSets
from gpucert.errors import GpucertError, InputError
from gpucert.methods.smoothing import Smoothing
from gpucert.studies.consensus import consensus, modularity


def certify_communities(method: Smoothing, consensus_samples: int) -> CommunitiesRecord:
    graph, samples = method.graph, method.samples
    consensus_samples = whole_number("consensus_samples", consensus_samples, 1, MOST_SAMPLES)
    if not len(graph.edges):
        raise InputError("the graph has no edges, so it has no communities.")
    with method.start({"consensus samples": consensus_samples}) as run:
        on_edges = method.job(NodeSets.of_rows(graph.edges), run.seed)
        method.warn(on_edges)
        run.load(on_edges, method.advice())
        # The certificate counts samples 0 to N - 1, so the choice is made on later ones (soundness rule 7).
        together = run.count(range(samples, samples + consensus_samples), "Finding the consensus")
        community, representatives = consensus(graph, together / consensus_samples, method.detector)
        pairs = np.column_stack([np.arange(graph.node_count), representatives[community]])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        if not len(pairs):
            raise GpucertError("no two neighbours stayed together under this noise. Use less of it.")
        certificate = method.certify_in(run, method.job(NodeSets.of_rows(pairs), run.seed))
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
    return CommunitiesRecord(tuple(members), modularity(graph.edges, community), certificate)
