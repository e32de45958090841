"""The `louvain` detector: every level from scratch, on every sample."""

from gpucert.core.arrays import Floats, Int32, Int64
from gpucert.detectors.louvain.levels import climb, contract, separate
from gpucert.detectors.louvain.model import Model, Words
from gpucert.detectors.louvain.moves import move_all
from gpucert.detectors.louvain.overlay import attach, detach
from gpucert.detectors.louvain.tally import Victims, tally
from gpucert.detectors.louvain.workspace import Level, carve
from gpucert.jit import kernel


@kernel
def run_sample(
    model: Model, slab: Words, offsets: Int64, noisy: Int64, weights: Floats, victims: Victims, out: Int32
) -> None:
    """Cluster the fixed graph plus the `noisy` pairs, and `tally` the victim sets into `out`.

    `weights` has those pairs' weights, or nothing if the graph has none.
    """
    space = carve(slab, offsets)
    level, count = Level(model.graph, model.volumes), len(model.volumes)
    ends, objective = attach(space.overlay, model, noisy, weights)
    separate(level, count, space.overlay, space.fine)
    move_all(level, count, space.overlay, space.fine, objective, space.scratch)
    communities = contract(level, count, space.overlay, space.fine, space.scratch, space.level)
    detach(space.overlay, ends)
    climb(space, communities, objective)
    tally(space, victims, out)
