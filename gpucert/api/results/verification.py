"""The result of `gpucert.verify`."""

from gpucert.api.results.certificate import Certificate
from gpucert.core.results.verification import VerificationRecord
from gpucert.report.verification import statement


class Verification(VerificationRecord):
    """A check that `verify` passed. Print it to read what was checked, and what was taken on trust.

    Attributes
    ----------
    certificate : Certificate
        The certificate that was checked.
    sets : int
        The number of its sets.
    resampled : {"exactly", "statistically"} or None
        How the counts were compared, or None if the graphs were not clustered again. The comparison is
        statistical for a detector that does not repeat its answers.
    weaker : int
        The number of sets for which the new counts prove less than is stated. Chance alone causes some.
    other_detector : str or None
        The detector that ran again, if its name or implementation is not the certificate's.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> club = nx.karate_club_graph().edges
    >>> certificate = gpucert.certify(club, [(32, 33), (0, 33)], anywhere=True, method="holdout")
    >>> passed = gpucert.verify(certificate, club)
    >>> passed.sets, passed.resampled
    (2, 'exactly')
    """

    certificate: Certificate

    def __str__(self) -> str:
        return statement(self)
