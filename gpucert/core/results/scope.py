"""Whether a guarantee reaches beyond the input's own nodes (soundness rule 2)."""

from gpucert.core.detector import Detector

_BLIND = ("louvain", "warm-louvain", "leiden")  # since their second revision, on every back end


def node_set_is_free(method: str, threat_kind: str, p_add: float, detector: Detector) -> bool:
    """Whether the certified function is the same when a node without edges is added or dropped."""
    if method == "margin" or threat_kind == "accounts":  # they show no detector such a node
        return True
    links_strangers = p_add > 0 and threat_kind in ("touching", "anywhere")
    return detector.name in _BLIND and detector.revision > 1 and not links_strangers
