"""`gpucert.verify`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal, SupportsIndex

from gpucert.api.graphs import Weight, graph_as_recorded, weight_column
from gpucert.api.planning import method_for
from gpucert.api.plans import plan_of
from gpucert.api.results import Certificate, Verification, load, published
from gpucert.api.settings import Settings
from gpucert.core.absent import with_absent
from gpucert.core.advice import Blank, advice, setting
from gpucert.core.arguments import DetectorLike, FilePath, GraphLike
from gpucert.core.detector import BUILT_IN, Detector
from gpucert.core.graph import Graph
from gpucert.core.names import quoted
from gpucert.core.options import with_keywords_checked
from gpucert.core.results.traits import traits_of
from gpucert.core.sets import NodeSets
from gpucert.detectors.choice import detector_for
from gpucert.errors import GpucertError, InputError
from gpucert.methods.known import AnyMethod
from gpucert.read.node_lists import read_victims
from gpucert.studies.verification import check, check_fields, check_graph


@with_keywords_checked
def verify(
    certificate: Certificate | FilePath,
    graph: GraphLike,
    *,
    weight: Weight = None,
    resample: bool = False,
    detector: DetectorLike | None = None,
    backend: Literal["auto", "cpu", "cugraph", "cuda"] | str | None = None,
    jobs: SupportsIndex | None = None,
) -> Verification:
    """Check a certificate against its graph.

    A certificate by holdout, vote or margin is run again in full. For one by smoothing, every bound and
    radius is computed again from the counts, which are taken on trust unless you `resample`.

    Parameters
    ----------
    certificate : Certificate or path
        The certificate, or the JSON file in which it was saved.
    graph : graph, table or path
        A NetworkX or igraph graph, a matrix, a data frame, pairs of nodes, a file, or anything else that
        `read_graph` takes or returns.
    weight : str, int or bool, optional
        The column or edge attribute that holds the weights, if the certificate was made with weights.
    resample : bool, default False
        Under smoothing, also draw and cluster every sample again. That takes as long as the run did.
    detector : str, callable or estimator, optional
        The detector to run again, if the certificate is for one of your own. Code is never imported merely
        because a certificate names it.
    backend : {"auto", "cpu", "cugraph", "cuda"}, optional
        Where to run again. The default is "cugraph" for a certificate that was made there, and else "cpu".
    jobs : int, optional
        The number of threads. By default, all usable cores work.

    Returns
    -------
    Verification
        Print it to read what was checked, and what was taken on trust.

    Raises
    ------
    GpucertError
        If the certificate does not hold for this graph.
    InputError
        If the input or a setting is wrong.

    Examples
    --------
    >>> import gpucert, networkx as nx
    >>> graph = nx.barbell_graph(6, 1)
    >>> certificate = gpucert.groups(graph)
    >>> print(gpucert.verify(certificate, graph))
    The graph is the certified one, and a full rerun gives the same results for 2 groups. ...
    >>> graph.remove_edge(0, 1)
    >>> gpucert.verify(certificate, graph)
    Traceback (most recent call last):
    gpucert.errors.GpucertError: the certificate does not verify:
      it is for another graph: ...
    """
    if not isinstance(certificate, Certificate):
        certificate = load(certificate)
    reruns = resample or not traits_of(certificate.method).is_sampled
    if not reruns and (detector, backend, jobs) != (None, None, None):
        raise InputError(
            f"{setting('detector')}, {setting('backend')} and {setting('jobs')} only apply with "
            f"{advice(resample=True)}."
        )
    graph = graph_as_recorded(certificate.graph, graph, weight=weight_column(weight))
    graph, absent = with_absent(graph, certificate.absent)
    if present := sorted(set(certificate.absent).difference(absent)):
        raise GpucertError(
            f"the certificate does not verify: {quoted(present[0])} is not absent, as it says."
        )
    check_graph(certificate, graph)
    method, victims = _restate(certificate, graph)
    if reruns:
        checked = Settings.of({"backend": _backend(certificate, backend), "jobs": jobs})
        method = replace(
            method,
            detector=_detector(certificate, detector).as_recorded(certificate.detector["implementation"]),
            running=replace(method.running, backend=checked.backend, jobs=checked.jobs),
        )
    return published(Verification, check(certificate, method, victims, resample=resample))


def _restate(certificate: Certificate, graph: Graph) -> tuple[AnyMethod, NodeSets]:
    """The run that the certificate describes, through the same checks as a new one; no detector is loaded."""
    threat, detector = certificate.threat, certificate.detector
    try:
        settings = Settings(
            method=certificate.method,
            attackers=threat.get("attackers", []) if threat["kind"] in ("among", "touching") else None,
            reach="all" if threat["kind"] == "touching" else None,
            attacker_pairs=threat.get("attacker_pairs", []) if threat["kind"] == "pairs" else None,
            anywhere=threat["kind"] == "anywhere",
            accounts=threat["kind"] == "accounts",
            detector=detector["name"] if detector["name"] in BUILT_IN else "louvain",
            resolution=detector["resolution"],
            detector_seed=detector["seed"],
            **plan_of(certificate.method).restate(certificate),
        )
        method = replace(method_for(graph, settings), absent=certificate.absent)
        rows = [row.nodes for row in certificate.results]
        victims = read_victims(rows, graph) if rows else NodeSets.of([])
        if len(victims.nodes) != sum(len(row.nodes) for row in certificate.results):
            raise InputError("one of its sets has a member without a name.")
        check_fields(certificate, method)
    except InputError as error:
        raise GpucertError(f"the certificate does not verify: {error}") from None
    return method, victims


def _backend(certificate: Certificate, asked: str | None) -> str:
    on_cugraph = certificate.backend == "cugraph"
    backend = asked if asked not in (None, "auto") else "cugraph" if on_cugraph else "cpu"
    if (backend == "cugraph") != on_cugraph:
        raise InputError(
            f"the certificate is from {certificate.backend}, and {backend} runs another detector."
        )
    return backend


def _detector(certificate: Certificate, given: Any) -> Detector:
    stated = certificate.detector
    if stated["name"] in BUILT_IN:
        if given not in (None, stated["name"]):
            raise InputError(
                f"the certificate is for the {stated['name']} detector; leave out {setting('detector')}."
            )
        return detector_for(stated["name"], stated["resolution"], stated["seed"])
    if given is None or given in BUILT_IN:
        raise InputError(
            f"the certificate names a user's detector, {quoted(stated['name'])}, and a file must not choose "
            "what code runs. If you trust it, pass it yourself with "
            f"{advice(detector=Blank('MODULE:FUNCTION'))}."
        )
    return detector_for(given, stated["resolution"], stated["seed"], stated.get("graph", "scipy"))
