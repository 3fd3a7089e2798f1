"""JSON with numbers of any length, which Python's own writer refuses or writes slowly."""

from __future__ import annotations

import json
from collections.abc import Mapping
from decimal import Decimal

from ..text.numbers import digits


def to_json_text(value: object) -> str:
    if isinstance(value, Mapping):
        return (
            "{"
            + ", ".join(f"{json.dumps(key)}: {to_json_text(item)}" for key, item in value.items())
            + "}"
        )
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json_text, value)) + "]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return digits(value) if type(value) is int else json.dumps(value)
