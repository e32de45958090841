"""Which of a result's fields a certificate's files and frames have."""

from gpucert.core.results.certificate import CertificateRecord, Result
from gpucert.core.results.traits import traits_of

GROUP_FIELDS = "size", "inner_edges", "outer_edges", "tightness"
WEIGHT_FIELDS = "inner_weight", "outer_weight"


def fields_in_use(certificate: CertificateRecord) -> list[str]:
    """Those that no result of this certificate needs are left out."""
    traits, is_weighted = traits_of(certificate.method), certificate.graph.get("weighted", False)
    is_used = {
        "strays": any(row.strays for row in certificate.results),
        "margin": traits.gives_margins,
        "fragile": traits.can_be_fragile,
        **dict.fromkeys(GROUP_FIELDS, certificate.found_groups),
        **dict.fromkeys(WEIGHT_FIELDS, certificate.found_groups and is_weighted),
    }
    return [name for name in Result.__slots__ if is_used.get(name, True)]
