"""The bytes of a text file, in any encoding and with any line ends, as plain UTF-8."""

import re
from contextlib import suppress

_SAMPLED_BYTES, _MAX_DETECTION_BYTES = 2000, 100_000
_PRINTABLE_ASCII = bytes(range(9, 11)) + bytes(range(32, 127))


def as_utf8(data: bytes) -> tuple[bytes, str]:
    """Return the text, and the name of its encoding. A wrong guess can only spoil names."""
    encoding = "UTF-8"
    if b"\0" in data[:_SAMPLED_BYTES] or not data.isascii():
        text, encoding = _decoded(data)
        data = text.replace("\N{BYTE ORDER MARK}", "").encode()
    if b"\r" in data and b"\r" in (data := data.replace(b"\r\n", b"\n")):
        data = re.sub(rb"\r+\n|\r", b"\n", data)
    return data.rstrip(b"\x1a\0"), encoding


def _decoded(data: bytes) -> tuple[str, str]:
    sample = data[:_SAMPLED_BYTES]
    for encoding, is_likely in (
        ("UTF-32", data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff"))),
        ("UTF-16", data.startswith((b"\xff\xfe", b"\xfe\xff"))),
        ("UTF-16-LE", sample[1::2].count(0) > len(sample) / 4),
        ("UTF-16-BE", sample[::2].count(0) > len(sample) / 4),
        ("UTF-8", True),
    ):
        with suppress(UnicodeDecodeError):
            if is_likely:
                return data.decode(encoding), encoding
    with suppress(UnicodeDecodeError):
        # Western text has its accents one or two at a time.
        if not re.search(rb"[\x80-\xff]{3}", data):
            return data.decode("Windows-1252"), "Windows-1252"
    encoding = _other_script(data)
    return data.decode(encoding, "replace"), encoding


def _other_script(data: bytes) -> str:
    """Return the likeliest encoding among those that leave digits and separators as they are."""
    from charset_normalizer import from_bytes  # Only other scripts need it.

    lines = [line for line in data[:_MAX_DETECTION_BYTES].splitlines() if not line.isascii()]
    for match in from_bytes(b"\n".join(lines)):
        if _PRINTABLE_ASCII.decode(match.encoding, "replace") == _PRINTABLE_ASCII.decode():
            return match.encoding
    return "Windows-1252"
