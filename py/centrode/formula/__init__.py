"""Formulas as people type them, parsed without `eval` and differentiated exactly."""

from centrode.formula.evaluate import Formula, without_name
from centrode.formula.letters import Letter, find_letters, varies, whole_frequencies
from centrode.formula.parser import MAX_LETTERS, parse

__all__ = [
    "MAX_LETTERS",
    "Formula",
    "Letter",
    "find_letters",
    "parse",
    "varies",
    "whole_frequencies",
    "without_name",
]
