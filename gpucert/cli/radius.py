"""`gpucert radius`."""

import json
from typing import Annotated, Any

import typer

from gpucert.api.settings import ALPHA, CORRECTION, CORRECTIONS
from gpucert.cli.console import print_json, stdout
from gpucert.cli.flags import JsonFlag
from gpucert.core.checks import MOST_SAMPLES, checked_alpha, one_of, whole_number
from gpucert.errors import InputError


def radius(
    p_lower: Annotated[float | None, typer.Option(help="A lower bound on the verdict's probability.")] = None,
    count: Annotated[
        int | None, typer.Option(help="Instead: the samples in which a set was together.")
    ] = None,
    samples: Annotated[int | None, typer.Option(help="The samples that --count is out of.")] = None,
    alpha: Annotated[float, typer.Option(help="Chance that the bound is wrong.")] = ALPHA,
    correction: Annotated[
        str, typer.Option(metavar="|".join(CORRECTIONS), help="What alpha covers, as in certify.")
    ] = CORRECTION,
    sets: Annotated[int, typer.Option(help="Victim sets that share alpha under --correction family.")] = 1,
    beta: Annotated[
        float | None, typer.Option(help="Chance that noise leaves a pair alone; 0.7 if left out.")
    ] = None,
    p_add: Annotated[
        float | None, typer.Option(help="Instead of --beta: chance that an absent edge appears.")
    ] = None,
    p_del: Annotated[
        float | None, typer.Option(help="Instead of --beta: chance that an edge vanishes.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn a probability bound, or a count, into a certified radius."""
    from gpucert.bounds.confidence import alpha_per_bound
    from gpucert.bounds.outcomes import Outcome, outcomes
    from gpucert.bounds.solver import frontier_of
    from gpucert.core.noise import Noise

    noise = Noise.of(beta, p_add, p_del)
    if p_lower is not None and count is None and samples is None:
        answer = Outcome("abstain", p_lower, frontier_of(p_lower, noise)).fields()
        del answer["verdict"]  # a bare bound does not say which verdict it is for
    elif p_lower is None and count is not None and samples is not None:
        whole_number("count", count, 0, whole_number("samples", samples, 1, MOST_SAMPLES))
        one_of("correction", correction, CORRECTIONS)
        error = alpha_per_bound(checked_alpha(alpha), correction, whole_number("sets", sets, 1, 10**12))
        answer = outcomes([count], samples, error, noise)[count].fields()
    else:
        raise InputError("give either --p-lower P, or --count M with --samples N.")
    if as_json:
        print_json(json.dumps({**answer, "beta": noise.beta, "p_add": noise.p_add, "p_del": noise.p_del}))
    else:
        stdout().print(_sentence(answer, str(noise), symmetric=bool(noise.beta)), soft_wrap=True)


def _sentence(answer: dict[str, Any], noise: str, *, symmetric: bool) -> str:
    bound = f"p_lower {answer['p_lower']:.12g}"
    if answer["radius"] is None:
        return f"abstain: {bound} is not above 0.5"
    verdict = f"{answer['verdict']}, " if "verdict" in answer else ""
    budgets = (
        "" if symmetric else f"; {answer['max_added']} if only added, {answer['max_deleted']} if only deleted"
    )
    return f"{verdict}radius {answer['radius']}{budgets} ({bound}, {noise})"
