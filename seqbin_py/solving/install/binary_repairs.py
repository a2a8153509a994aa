"""Repairs of the embedded compiler's code. The package is pinned by its hash, and so are these."""

import struct

_CODE_SECTION = 10


def _is_past_a_billion(field: int) -> str:
    """Leaves the fifth block round it if that float of the object in local 1 is."""
    return f"20 01 2b 03 {field:02x} 99 44 {struct.pack('<d', 1e9).hex()} 64 0d 04"


# Each is the code that comes just before, the code to replace, and what replaces it.
_CHANGES = [
    # In 32 bits, every float and every integer from 2^30 is an object, found again by a weak
    # reference. GC::Heap::mark takes the newest such reference for an empty one, as it has no
    # predecessor. Its number is freed, and the reference then leads to whatever gets that memory.
    # So look at the reference's target instead.
    ("71 0d 00 20 01 28 02", "04 0d 00 41 00 21 03 0c 01 0b", "00 0d 00 41 00 21 03 0c 01 0b"),
    # Mark that target rather than drop it. In 64 bits numbers are no objects, so the compiler
    # cannot be relied on to protect those that it is working with.
    ("20 04 2d 00 00 41 01 71 0d 00", "20 01 41 00 36 02 00 20 01 21 03 0b", "20 04 10 f4 02 0b"),
    # MIPdomains counts and lists the values of a domain with holes in 32 bits, which never ends if
    # they overflow. So keep the ranges of such a domain, as it does when they are long.
    ("21 19 20 02 21 01 03 40", "20 19 20 01 2b 03 18 20 01 2b 03 10 a1",
     _is_past_a_billion(16) + _is_past_a_billion(24) + "20 19 20 01 2b 03 18 20 01 2b 03 10 a1"),
]  # fmt: skip


def repaired(binary: bytes) -> bytes:
    for before, old, new in (map(bytes.fromhex, change) for change in _CHANGES):
        assert binary.count(before + old) == 1
        binary = _replaced(binary, binary.index(before + old) + len(before), len(old), new)
    return binary


def _replaced(binary: bytes, at: int, length: int, new: bytes) -> bytes:
    """The sizes of the function and of the section that hold that place change with it."""
    section = 8
    while binary[section] != _CODE_SECTION:
        section = sum(_number(binary, section + 1))
    section_size, count = _number(binary, section + 1)
    function = _number(binary, count)[1]
    while (end := sum(_number(binary, function))) <= at:
        function = end
    size, body = _number(binary, function)
    head = _encoded(size + len(new) - length) + binary[body:at] + new
    section_size += len(head) - (at + length - function)
    parts = binary[: section + 1], _encoded(section_size), binary[count:function], head
    return b"".join([*parts, binary[at + length :]])


def _number(binary: bytes, at: int) -> tuple[int, int]:
    """One in LEB128, and where it ends."""
    if binary[at] < 128:
        return binary[at], at + 1
    rest, end = _number(binary, at + 1)
    return binary[at] - 128 + 128 * rest, end


def _encoded(number: int) -> bytes:
    return (
        bytes([number]) if number < 128 else bytes([number % 128 + 128]) + _encoded(number // 128)
    )
