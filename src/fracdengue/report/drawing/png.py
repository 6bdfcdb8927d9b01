"""Encode a picture as PNG, without the filters that Pillow always tries on each row.

They suit photographs. Without them a plot is smaller, and takes a fifth of the time.
"""

import struct
import zlib

import numpy as np
from PIL import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_DEPTH, _RGB, _PER_METRE = 8, 2, 1
_METRES_PER_INCH = 0.0254


def png_bytes(rgba: np.ndarray, dpi: float) -> bytes:
    """`rgba` is an opaque picture, [row, column, channel]."""
    height, width, _ = rgba.shape
    rgb = np.frombuffer(Image.fromarray(rgba).tobytes("raw", "RGB"), np.uint8)
    rows = np.pad(rgb.reshape(height, -1), [(0, 0), (1, 0)])  # each begins with its filter: none
    density = round(dpi / _METRES_PER_INCH)
    chunks = {
        b"IHDR": struct.pack(">IIBBxxx", width, height, _DEPTH, _RGB),
        b"pHYs": struct.pack(">IIB", density, density, _PER_METRE),
        b"IDAT": zlib.compress(rows.data, 3),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in chunks.items()
    )
