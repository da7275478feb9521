"""The scientific libraries, from whichever Python has them."""

import io
import os
import sys

SYSTEM_PYTHON = "/usr/bin/python3"

try:
    import matplotlib
    import numpy as np
    from matplotlib.figure import Figure
    from scipy import optimize, special, stats
except ImportError as missing:
    # A Python from pyenv, conda or a virtual environment does not see the system's packages.
    if "GOYO_RESTARTED" not in os.environ and os.access(SYSTEM_PYTHON, os.X_OK):
        os.execve(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv], os.environ | {"GOYO_RESTARTED": "1"})
    sys.exit(f"{missing}; on Debian, install python3-numpy, python3-scipy and python3-matplotlib")

__all__ = ["ELO_PER_LOGIT", "Figure", "as_svg", "np", "optimize", "special", "stats"]

ELO_PER_LOGIT = float(400 / np.log(10))


def as_svg(figure: Figure) -> str:
    """Text stays text, and the same figure gives the same bytes."""
    out = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "goyo"}):
        figure.savefig(out, format="svg", metadata={"Date": None})
    return out.getvalue()
