"""The result of a search for groups."""

from dataclasses import dataclass, field

from gpucert.core.graph import Graph
from gpucert.core.results.certificate import CertificateRecord

DRAWN_GROUPS = 3  # the tightest, whose neighbourhood a certificate keeps


@dataclass(frozen=True, kw_only=True, repr=False)
class GroupsRecord(CertificateRecord):
    """A certificate whose sets are the groups, tightest first."""

    _graph: Graph | None = field(default=None, compare=False)  # for exports; a loaded certificate has none
