"""Threshold-response curves: the risk if everyone's marker were at least v, with simultaneous bands."""

from limen._analyze import analyze
from limen._engine import stop
from limen._errors import InputError, LimenError, LimenWarning
from limen._fit import Details, Fit
from limen._jobs import Job, jobs
from limen._server import Server
from limen._steps import Bands, Targeted, bands, fluctuate, target

__version__ = "0.3.0"
__all__ = [
    "Bands",
    "Details",
    "Fit",
    "InputError",
    "Job",
    "LimenError",
    "LimenWarning",
    "Server",
    "Targeted",
    "analyze",
    "bands",
    "fluctuate",
    "jobs",
    "stop",
    "target",
]
