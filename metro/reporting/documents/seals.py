"""A hash inside a document, by which an untouched one is told from one that was edited or signed. It proves no more."""

import hashlib
import re

_MARK = b"metro-sha256:"
BLANK_SEAL = _MARK + b"0" * 64


def sealed(content: bytes) -> bytes:
    """With its last blank seal filled in."""
    before, _, after = content.rpartition(BLANK_SEAL)
    return before + _MARK + hashlib.sha256(content).hexdigest().encode() + after


def is_intact(content: bytes) -> bool:
    """
    >>> is_intact(document := sealed(b"text " + BLANK_SEAL)), is_intact(document + b"more"), is_intact(b"text")
    (True, False, False)
    """
    before, _, after = content.rpartition(_MARK)
    return bool(re.match(b"[0-9a-f]{64}", after)) and sealed(before + BLANK_SEAL + after[64:]) == content


def has_seal(content: bytes) -> bool:
    return _MARK in content
