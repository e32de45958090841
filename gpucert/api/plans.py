"""How each method is made from a run's settings, and how those are recovered from its certificate."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, assert_never

from gpucert.api.settings import ALPHA, CORRECTION, PARTS, SAMPLES, Settings
from gpucert.bounds.geometry import PRIMES
from gpucert.core.advice import advice, setting
from gpucert.core.names import counted
from gpucert.core.noise import Noise
from gpucert.core.results.certificate import CertificateRecord, MethodName
from gpucert.errors import InputError
from gpucert.methods.holdout import Holdout
from gpucert.methods.known import AnyMethod
from gpucert.methods.margin import Margin
from gpucert.methods.smoothing import Smoothing
from gpucert.methods.vote import Vote

_NOISE = "beta", "p_add", "p_del", "attackable_weight", "samples", "alpha", "correction", "seed"


class Plan(NamedTuple):
    """
    Attributes
    ----------
    unusable
        The settings that the method refuses, each with the reason.
    build
        Makes the method from the settings, and from the fields that all methods have.
    restate
        The method's own settings in the run that a certificate describes.
    """

    unusable: Mapping[str, str]
    build: Callable[[Settings, dict[str, Any]], AnyMethod]
    restate: Callable[[CertificateRecord], dict[str, Any]]


def plan_of(method: MethodName) -> Plan:
    parts = {"parts": f"That is for {advice(method='vote')}."}
    accounts = {"accounts": f"That is for {advice(method='vote')} and {advice(method='holdout')}."}
    match method:
        case "smoothing":
            return Plan(parts | accounts, _smoothing, _smoothing_settings)
        case "holdout":
            why = f"It has no noise and no chance of error; {setting('target_radius')} sets its radius."
            return Plan(
                dict.fromkeys(_NOISE, why) | parts,
                _holdout,
                lambda certificate: {"target_radius": certificate.target_radius},
            )
        case "vote":
            why = f"It has no noise and no chance of error; {setting('parts')} sets the number of votes."
            return Plan(
                dict.fromkeys([*_NOISE, "target_radius"], why),
                lambda settings, common: Vote(**common, parts=settings.parts or PARTS),
                lambda certificate: {"parts": certificate.samples},
            )
        case "margin":
            why = "It clusters one graph, with no noise and no chance of error."
            return Plan(
                dict.fromkeys([*_NOISE, "target_radius", "checkpoint", "batch_size"], why) | parts | accounts,
                lambda _, common: Margin(**common),
                lambda _: {},
            )
    assert_never(method)


def _holdout(settings: Settings, common: dict[str, Any]) -> Holdout:
    radius = 1 if settings.target_radius is None else settings.target_radius
    if radius not in PRIMES:
        by_vote = advice(method="vote", parts=2 * radius + 1)
        beyond = f" For radius {radius:,}, use {by_vote}." if radius else ""
        raise InputError(
            f"{advice(method='holdout')} takes {setting('target_radius')} 1, 2 or 3, not {radius:,}.{beyond}"
        )
    return Holdout(**common, target_radius=radius)


def _smoothing(settings: Settings, common: dict[str, Any]) -> Smoothing:
    method = Smoothing(
        **common,
        seed=settings.seed,
        noise=Noise.of(settings.beta, settings.p_add, settings.p_del, threat_kind=common["threat"].kind),
        samples=settings.samples or SAMPLES,
        alpha=settings.alpha or ALPHA,
        correction=settings.correction or CORRECTION,
        target_radius=settings.target_radius,
        attackable_weight=settings.attackable_weight,
    )
    if settings.attackable_weight and method.stated_weight is None:
        raise InputError(
            f"{setting('attackable_weight')} goes with {setting('weight')}, under noise that adds edges."
        )
    if (settings.target_radius or 0) > method.threat.pairs.size:
        raise InputError(
            f"no radius can exceed the threat's {counted(method.threat.pairs.size, 'pair')}. Lower "
            f"{setting('target_radius')}."
        )
    return method


def _smoothing_settings(certificate: CertificateRecord) -> dict[str, Any]:
    noise = dict(certificate.noise or {})
    return {
        **{key: noise.get(key) for key in ("p_add", "p_del", "attackable_weight")},
        **{key: getattr(certificate, key) for key in ("alpha", "correction", "seed", "target_radius")},
        "samples": certificate.looks[-1] if certificate.looks else certificate.samples,
    }
