"""The `louvain` detector: every level from scratch, on every sample."""

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.levels import climb, contract, form_communities, unmerge
from gpucert.detectors.louvain.model import Model, Words
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.tally import Victims, tally
from gpucert.detectors.louvain.workspace import Level, Workspace, carve
from gpucert.jit import kernel, step, wide

# On the first level, a node is revisited only once it may trail by this many sixteenths of its volume.
# That spares hubs most of their visits, and costs up to 0.2% of modularity.
_SLACK = 1


@kernel
def run_sample(
    model: Model, slab: Words, offsets: Int64, noisy: Int64, weights: Floats, victims: Victims, out: Int32
) -> None:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    `weights` has those pairs' weights, or nothing if the graph has none.
    """
    space = carve(slab, offsets)
    louvain(model, space, noisy, weights)
    tally(space, victims, out)


@step
def louvain(model: Model, space: Workspace, noisy: Int64, weights: Floats) -> None:
    level, count = Level(model.graph, model.volumes), len(model.volumes)
    ends, objective = attach(space.overlay, model, noisy, weights)
    form_communities(level, count, space.overlay, space.fine, objective, space.scratch, wide(_SLACK))
    communities = contract(level, count, space.overlay, space.fine, objective, space.scratch, space.level)
    detach(space.overlay, ends)
    unmerge(space.final, count)
    climb(space, communities, objective)
