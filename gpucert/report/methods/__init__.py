"""Each method's own words and columns. No other report asks which method a run used."""

from typing import assert_never

from gpucert.report.methods.holdout import HoldoutWords
from gpucert.report.methods.margin import MarginWords
from gpucert.report.methods.smoothing import SmoothingWords
from gpucert.report.methods.vote import VoteWords
from gpucert.report.methods.words import Words
from gpucert.report.wording import Described


def words_of(run: Described) -> Words:
    match run.method:
        case "smoothing":
            return SmoothingWords(run)
        case "holdout":
            return HoldoutWords(run)
        case "vote":
            return VoteWords(run)
        case "margin":
            return MarginWords(run)
    assert_never(run.method)
