"""Scores a roster in plain Python. It is the truth that the kernel is held to, and it explains."""

from .evaluation import Evaluation, evaluate
from .violation import DatedPost, Violation

__all__ = ["DatedPost", "Evaluation", "Violation", "evaluate"]
