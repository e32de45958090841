"""Turns the threat's settings into a `Threat`, reading the files that they name."""

import logging

import numpy as np

from gpucert.api.settings import Settings
from gpucert.core.advice import FILE, Blank, advice, setting
from gpucert.core.graph import Graph
from gpucert.core.names import menu
from gpucert.core.results.traits import traits_of
from gpucert.core.shuffle import shuffled
from gpucert.core.threat import Threat
from gpucert.errors import InputError
from gpucert.read.node_lists import read_nodes, read_pairs

log = logging.getLogger(__name__)


def threats_named(settings: Settings) -> int:
    lists = settings.attackers, settings.random_attackers, settings.attacker_pairs
    return sum(choice is not None for choice in lists) + settings.anywhere + settings.accounts


def threat_for(graph: Graph, settings: Settings, encoding: str | None) -> Threat:
    count = graph.node_count
    if threats_named(settings) != 1:
        raise InputError(_choose_a_threat())
    names_nodes = settings.attackers is not None or settings.random_attackers
    method = settings.method_name
    on_suspects = traits_of(method).needs_suspects
    if on_suspects and not names_nodes:
        raise InputError(
            f"{advice(method=method)} needs the suspects: name them with {advice(attackers=FILE)}. "
            f"If they are unknown, use {advice(anywhere=True, method='holdout')}."
        )
    if on_suspects and settings.reach == "among":
        raise InputError(
            f"{advice(method=method)} covers every pair that touches a suspect. Leave out {setting('reach')}."
        )
    if settings.reach == "all" and not names_nodes:
        raise InputError(
            f"{advice(reach='all')} goes with {setting('attackers')} or {setting('random_attackers')}."
        )
    if settings.anywhere or settings.accounts:
        threat = Threat("anywhere" if settings.anywhere else "accounts", count, np.zeros(0, np.int32))
    elif settings.attacker_pairs is not None:
        pairs = read_pairs(
            settings.attacker_pairs, graph, encoding=encoding, columns=settings.attacker_pairs_columns
        )
        threat = Threat("pairs", count, pairs)
    else:
        if settings.random_attackers is None:
            attackers = read_nodes(
                settings.attackers, graph, encoding=encoding, column=settings.attackers_column
            )
        elif settings.random_attackers > count:
            raise InputError(f"cannot pick {settings.random_attackers:,} attackers from {count:,} nodes.")
        else:  # not from the noise seed, which must not choose what is certified (soundness rule 5)
            attackers = np.sort(
                shuffled(count, settings.attacker_seed, "attackers")[: settings.random_attackers]
            )
            log.info(
                "The attackers were drawn from this graph's nodes, and the guarantee is about those drawn. "
                f"To compare with a changed graph, pass the certificate's list as {setting('attackers')}."
            )
        threat = Threat("touching" if settings.reach == "all" or on_suspects else "among", count, attackers)
    if threat.pairs.size == 0:
        raise InputError(
            f"the threat has no pair to change. Name at least two attackers, or add {advice(reach='all')}."
        )
    return threat


def _choose_a_threat() -> str:
    threats = {
        advice(attackers=FILE): f"pairs among these nodes; with {advice(reach='all')}, all that touch one",
        advice(random_attackers=Blank("K")): "the same for that many random nodes, as in the paper",
        advice(attacker_pairs=FILE): "exactly these pairs",
        advice(anywhere=True): "every pair, when the attacker is unknown",
        advice(accounts=True): "whole accounts, hijacked, created or deleted",
    }
    return f"say which pairs of nodes the attacker can change, with exactly one of:\n{menu(threats)}"
