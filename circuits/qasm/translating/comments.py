"""What a written program must say of itself, since it travels without the result that held it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, Context

from ...named_gates import PI_OVER_8
from ...phases import multiple_of
from ..reading.expressions import times_pi
from ..reading.source import LINE_END

BRANCH_PHASE = "a phase inside a branch was dropped, since OpenQASM 2 cannot hold it"


def with_comments(text: str, remarks: Iterable[str], lost_phase: float) -> str:
    """With a line at its end for each remark, and for a phase that is not 0."""
    lines = [*remarks, *([phase_remark(lost_phase)] if lost_phase else [])]
    end = found[0] if (found := LINE_END.search(text)) else "\n"
    if lines and not text.endswith(("\r", "\n")):
        text += end
    return text + "".join(f"// {line}{end}" for line in lines)


def phase_remark(phase: float) -> str:
    """Worded so that it stays true when a later pass adds another."""
    sixteenths = multiple_of(PI_OVER_8, phase, math.ulp(math.tau))
    angle = times_pi(sixteenths, 8) if sixteenths else repr(phase)
    return f"OpenQASM 2 cannot hold a global phase: a factor exp({angle}*i) is left out"


def error_remark(bound: float) -> str:
    rounded = float(Context(3, ROUND_CEILING).create_decimal(bound))
    return f"error at most {rounded:.3g} in the operator norm"
