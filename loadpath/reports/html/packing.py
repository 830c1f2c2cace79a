"""How data goes into the page. `scripts/data.js` takes it out again."""

import base64
import gzip
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from markupsafe import Markup


def packed(data: bytes) -> Markup:
    """Compressed, in Base64: it holds no character that could end its element."""
    return Markup(base64.b64encode(gzip.compress(data, compresslevel=4, mtime=0)).decode())


def as_json(content: Any) -> bytes:
    return json.dumps(content, separators=(",", ":")).encode()


def with_arrays(header: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> bytes:
    """The length of a JSON header, the header, and the arrays that it lists, each padded to a word of four bytes."""
    listed = {name: [array.dtype.name, array.size] for name, array in arrays.items()}
    text = as_json({**header, "arrays": listed})
    blocks = [text, *(array.tobytes() for array in arrays.values())]
    return len(text).to_bytes(4, "little") + b"".join(block + b" " * (-len(block) % 4) for block in blocks)
