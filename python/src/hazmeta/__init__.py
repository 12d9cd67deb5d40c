"""Bayesian meta-analysis of rare adverse events.

This package drives the `hazmeta` executable, and holds no statistics of its own.
Start with `fit`.
"""

from ._conditions import HazmetaError, HazmetaWarning, Notice, Place
from ._executable import find_executable, set_executable
from .commands import check, design, fit, map, network, safety, screen, sensitivity
from .files import counts, review, simulate, verify
from .results import Estimate, Fit, Network, Result, Safety, Screen

__all__ = [
    "Estimate",
    "Fit",
    "HazmetaError",
    "HazmetaWarning",
    "Network",
    "Notice",
    "Place",
    "Result",
    "Safety",
    "Screen",
    "check",
    "counts",
    "design",
    "find_executable",
    "fit",
    "map",
    "network",
    "review",
    "safety",
    "screen",
    "sensitivity",
    "set_executable",
    "simulate",
    "verify",
]
