"""`gpucert.communities`."""

from typing import Any

from gpucert.api.planning import method_for
from gpucert.api.results import CertifiedCommunities, cautioned, published
from gpucert.api.settings import SMOOTHING_DEFAULTS, Settings
from gpucert.core.options import keywords_of
from gpucert.read.graphs import read_graph
from gpucert.studies.communities import certify_communities


@keywords_of(Settings, **SMOOTHING_DEFAULTS)
def communities(graph: Any, *, consensus_samples: int | None = None, **settings: Any) -> CertifiedCommunities:
    """Find a consensus partition, then certify that each node stays with its community's representative.

    The partition comes from `consensus_samples` (200) noisy graphs and the certificates from `samples`
    others, so that choosing does not bias counting. The other keywords are those of `certify`.
    """
    chosen = Settings(**settings)
    method = method_for(read_graph(graph), chosen)
    return cautioned(published(CertifiedCommunities, certify_communities(method, consensus_samples)))
