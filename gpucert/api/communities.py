"""`gpucert.communities`."""

import os
from dataclasses import asdict
from typing import Any

from gpucert.api.graphs import Weight, warn_of_dropped_weights, weight_column
from gpucert.api.partition import PartitionChoice
from gpucert.api.planning import method_for
from gpucert.api.results import CertifiedCommunities, cautioned, published
from gpucert.api.settings import SMOOTHING_DEFAULTS, Settings
from gpucert.core.options import keywords_of
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions, Wanted
from gpucert.read.values import is_path
from gpucert.studies.communities.certification import certify_communities


@keywords_of(Settings, **SMOOTHING_DEFAULTS)
def communities(
    graph: Any,
    *,
    partition: Any = None,
    partition_layout: str | None = None,
    partition_columns: Wanted = None,
    partition_attribute: str | None = None,
    consensus_samples: int | None = None,
    weight: Weight = None,
    **settings: Any,
) -> CertifiedCommunities:
    """Certify, node by node, that each stays with its community's representative.

    Parameters
    ----------
    partition
        Your own: a file, one collection of nodes per community, a mapping from node to label, or the name
        of a node attribute. It must not come from the samples that certify it.
    consensus_samples
        Without a `partition`, smoothing finds one from this many further samples, 200 by default, so that
        choosing does not bias counting.
    weight, **settings
        Those of `certify`.
    """
    if (
        isinstance(partition, str)
        and not is_path(graph)
        and not os.path.exists(partition)
        and not partition_attribute
    ):
        partition, partition_attribute = None, partition
    choice = PartitionChoice(
        partition=partition,
        partition_layout=partition_layout,
        partition_columns=partition_columns,
        partition_attribute=partition_attribute,
        consensus_samples=consensus_samples,
    )
    found = communities_of(graph, choice, Settings(**settings), ReadOptions(weight=weight_column(weight)))
    warn_of_dropped_weights(found.certificate.graph["notes"], weight)
    return cautioned(found)


def communities_of(
    source: Any, choice: PartitionChoice, settings: Settings, reading: ReadOptions
) -> CertifiedCommunities:
    given = None
    if choice.partition_attribute is not None:
        graph, given = read_with_attribute(source, choice.partition_attribute, reading, "partition")
    else:
        graph = read_graph(source, **asdict(reading))
    if choice.partition is not None:
        given = read_ground_truth(
            choice.partition,
            graph,
            layout=choice.partition_layout,
            columns=choice.partition_columns,
            encoding=reading.encoding,
            flag="partition",
        )
    method = method_for(graph, settings, encoding=reading.encoding)
    return published(CertifiedCommunities, certify_communities(method, choice.consensus_samples, given))
