"""The `louvain` detector: every level from scratch, on every sample."""

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.contraction import NO_ROOM, contract
from gpucert.detectors.louvain.levels import climb, form_communities, unmerge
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
) -> bool:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    `weights` has those pairs' weights, or nothing if the graph has none. Returns whether the slab
    had room, as it does unless `layout` was given a limit. If not, nothing is tallied and the slab is spoilt.
    """
    space = carve(slab, offsets)
    if not louvain(model, space, noisy, weights):
        return False
    tally(space, victims, out)
    return True


@step
def louvain(model: Model, space: Workspace, noisy: Int64, weights: Floats) -> bool:
    level, count = Level(model.graph, model.volumes), len(model.volumes)
    ends, objective = attach(space, model, noisy, weights)
    form_communities(level, count, space.overlay, space.fine, objective, space.scratch, wide(_SLACK))
    communities = contract(level, count, space.overlay, space.fine, objective, space.scratch, space.level)
    detach(space.overlay, model, ends)
    unmerge(space.final, count)
    return communities != NO_ROOM and climb(space, communities, objective)
