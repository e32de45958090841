"""`gpucert.communities`."""

from __future__ import annotations

import os
from dataclasses import asdict
from typing import Any, Literal, SupportsIndex, Unpack, cast

from gpucert.api.graphs import Weight, warn_of_dropped_weights, weight_column
from gpucert.api.keywords import Keywords
from gpucert.api.partition import PartitionChoice
from gpucert.api.planning import method_for
from gpucert.api.results import CertifiedCommunities, cautioned, published
from gpucert.api.settings import Settings
from gpucert.api.signatures import with_settings
from gpucert.core.arguments import GraphLike, Partition
from gpucert.read.graphs import read_graph
from gpucert.read.ground_truth import read_ground_truth, read_with_attribute
from gpucert.read.options import ReadOptions, Wanted
from gpucert.read.values import is_path
from gpucert.studies.communities.certification import certify_communities


@with_settings(Keywords)
def communities(
    graph: GraphLike,
    *,
    partition: Partition | None = None,
    partition_layout: Literal["labels", "lines"] | str | None = None,
    partition_columns: Wanted = None,
    partition_attribute: str | None = None,
    consensus_samples: SupportsIndex | None = None,
    weight: Weight = None,
    **settings: Unpack[Keywords],
) -> CertifiedCommunities:
    """Certify each node's place in its community, in your own partition or in one that is found.

    Each community gets a representative, and every other member is certified against it, as a pair.

    Parameters
    ----------
    graph : graph, table or path
        A NetworkX or igraph graph, a matrix, a data frame, pairs of nodes, a file, or anything else that
        `read_graph` takes or returns.
    partition : mapping, iterable of sets, table, path or str, optional
        Your own partition: a mapping from node to label, one collection of nodes for each community, a file,
        or the name of a node attribute. It must not come from the samples that certify it.
    partition_layout : {"labels", "lines"}, optional
        Whether that file has a node and its label a line, or one community a line. By default it is guessed.
    partition_columns : str or sequence, optional
        The columns of nodes and of labels, if `partition` is a table: their headings, or positions from 1.
    partition_attribute : str, optional
        Instead of `partition`: the node attribute that holds the labels.
    consensus_samples : int, optional
        Without a partition of yours, smoothing finds one from this many further samples, 200 by default.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights. True means "weight", and "count" counts repeated
        edges. By default weights are dropped, with a warning that False turns off.
    **settings
        The threat, the method, the detector and where to run. Give exactly one threat: `attackers`,
        `random_attackers`, `attacker_pairs`, `anywhere` or `accounts`.

    Returns
    -------
    CertifiedCommunities
        Its `members` have a record for each node, and its `community_table` one for each community.

    Raises
    ------
    InputError
        If the input or a setting is wrong.

    Warns
    -----
    GpucertWarning
        If a certified verdict contradicts the one that the detector itself gives.

    Examples
    --------
    Two cliques of six nodes are joined through node 6, whose place is in doubt:

    >>> import gpucert, networkx as nx
    >>> found = gpucert.communities(nx.barbell_graph(6, 1), anywhere=True, method="holdout")
    >>> [member.node for member in found.members if member.status == "fragile"]
    [6]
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
        consensus_samples=cast(int | None, consensus_samples),
    )
    found = communities_of(graph, choice, Settings.of(settings), ReadOptions(weight=weight_column(weight)))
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
