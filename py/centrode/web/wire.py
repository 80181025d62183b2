"""JSON for the page, with arrays as base64 of 32-bit floats (static/js/wire.js reads them)."""

import binascii
import json
from typing import Any

import numpy as np


def encode(message: Any) -> str:
    return json.dumps(message, default=_array, separators=(",", ":"), allow_nan=False)


def _array(value: Any) -> Any:
    """Points travel as x₀, y₀, x₁, y₁, …"""
    if isinstance(value, np.generic):
        return value.item()
    packed = value.astype("<c8" if np.iscomplexobj(value) else "<f4").tobytes()
    return {"f32": binascii.b2a_base64(packed, newline=False).decode()}
