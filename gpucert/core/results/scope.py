"""Whether a guarantee reaches beyond the input's own nodes (soundness rule 2)."""

from gpucert.core.detector import Detector
from gpucert.core.results.certificate import MethodName
from gpucert.core.results.traits import traits_of

_BLIND = ("louvain", "warm-louvain", "leiden")  # since their second revision, on every back end


def node_set_is_free(method: MethodName, threat_kind: str, p_add: float, detector: Detector) -> bool:
    """Whether the certified function is the same when a node without edges is added or dropped."""
    if traits_of(method).hides_lone_nodes or threat_kind == "accounts":  # no detector is shown such a node
        return True
    links_strangers = p_add > 0 and threat_kind in ("touching", "anywhere")
    return detector.name in _BLIND and detector.revision > 1 and not links_strangers
