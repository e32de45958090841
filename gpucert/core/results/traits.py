"""What code that holds only a method's name, such as a saved file's reader, must know about it."""

from typing import NamedTuple, assert_never

from gpucert.core.results.certificate import MethodName


class Traits(NamedTuple):
    """
    Attributes
    ----------
    is_sampled
        Whether it draws noise, and so has a seed, a chance of error and abstentions.
    can_be_fragile
        Whether each result says if it is `fragile`.
    gives_margins
        Whether each result has its `MarginEvidence`.
    hides_lone_nodes
        Whether it never shows a detector a node without edges.
    needs_suspects
        Whether its threat is always every pair that touches one of some named nodes.
    """

    is_sampled: bool
    can_be_fragile: bool = False
    gives_margins: bool = False
    hides_lone_nodes: bool = False
    needs_suspects: bool = False


def traits_of(method: MethodName) -> Traits:
    match method:
        case "smoothing":
            return Traits(is_sampled=True)
        case "holdout":
            return Traits(is_sampled=False, can_be_fragile=True, hides_lone_nodes=True)
        case "vote":
            return Traits(is_sampled=False)
        case "margin":
            return Traits(is_sampled=False, gives_margins=True, hides_lone_nodes=True, needs_suspects=True)
    assert_never(method)
