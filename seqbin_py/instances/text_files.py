"""Reads text as editors save it: with or without a byte-order mark, in UTF-8, UTF-16 or UTF-32."""

import json
from pathlib import Path

from ..errors import InputError


def read_bytes(file: Path, most: int = -1) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(most)
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: {getattr(error, 'strerror', error)}") from error


def decode(data: bytes) -> str:
    """Raises UnicodeDecodeError. Without a mark, the encoding shows in where the zero bytes are."""
    return data.decode(json.detect_encoding(data)).replace("\r\n", "\n").replace("\r", "\n")
