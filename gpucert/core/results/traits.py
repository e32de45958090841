"""What code that holds only a method's name, such as a saved file's reader, must know about it."""

from typing import NamedTuple, assert_never

from gpucert.core.results.certificate import MethodName


class Traits(NamedTuple):
    """
    Attributes
    ----------
    is_sampled
        Whether it draws noise, and so has a seed, a chance of error and abstentions.
    gives_margins
        Whether each result has its `MarginEvidence`.
    hides_lone_nodes
        Whether it never shows a detector a node without edges.
    needs_suspects
        Whether its threat is always every pair that touches one of some named nodes.
    """

    is_sampled: bool
    gives_margins: bool
    hides_lone_nodes: bool
    needs_suspects: bool


def traits_of(method: MethodName) -> Traits:
    match method:
        case "smoothing":
            return Traits(is_sampled=True, gives_margins=False, hides_lone_nodes=False, needs_suspects=False)
        case "holdout":
            return Traits(is_sampled=False, gives_margins=False, hides_lone_nodes=True, needs_suspects=False)
        case "vote":
            return Traits(is_sampled=False, gives_margins=False, hides_lone_nodes=False, needs_suspects=False)
        case "margin":
            return Traits(is_sampled=False, gives_margins=True, hides_lone_nodes=True, needs_suspects=True)
    assert_never(method)
