"""Messages for the page, as static/js/wire.js reads them.

A line of JSON comes first, padded to a multiple of four bytes. Arrays follow it as 32-bit floats,
and stand in the JSON as {"f32": [byte offset, count]}. Points travel as x₀, y₀, x₁, y₁, …
Files follow too, and stand as {"bytes": [byte offset, count]}.
"""

import json
from typing import Any

import numpy as np


def encode(message: Any) -> bytes:
    arrays = bytearray()
    places: dict[int, list[int]] = {}  # An array that stands in several places travels once.

    def refer(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, bytes):
            start = len(arrays)
            arrays.extend(value + bytes(-len(value) % 4))
            return {"bytes": [start, len(value)]}
        if id(value) not in places:
            packed = value.astype("<c8" if value.dtype.kind == "c" else "<f4").tobytes()
            places[id(value)] = [len(arrays), len(packed) // 4]
            arrays.extend(packed)
        return {"f32": places[id(value)]}

    head = json.dumps(message, default=refer, separators=(",", ":"), allow_nan=False).encode()
    return head + b" " * (3 - len(head) % 4) + b"\n" + arrays
