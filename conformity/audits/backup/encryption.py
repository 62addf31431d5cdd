"""A stream under a passphrase: scrypt (RFC 7914) for the key, and AES-256-GCM on numbered blocks. Needs no Django.

The last block is marked in its nonce, so blocks cannot be dropped, reordered or cut off unnoticed.
"""

import io
import secrets
import unicodedata
from typing import Any, BinaryIO

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from conformity.language import gettext as _
from conformity.refusal import Refusal

MAGIC = b"LabCompliance encrypted backup 1\n"
SALT, BLOCK, TAG = 16, 1 << 16, 16
SHORTEST_PASSPHRASE = 12


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    # Keyboards differ in whether č is one character or two.
    typed = unicodedata.normalize("NFC", passphrase).encode(errors="surrogateescape")
    return AESGCM(Scrypt(salt, length=32, n=2**17, r=8, p=1).derive(typed))


def _nonce(number: int, is_last: bool) -> bytes:
    return number.to_bytes(11) + bytes([is_last])


class Encrypting:
    def __init__(self, target: BinaryIO, passphrase: str) -> None:
        salt = secrets.token_bytes(SALT)
        self._target, self._cipher = target, _cipher(passphrase, salt)
        self._waiting, self._number = bytearray(), 0
        target.write(MAGIC + salt)

    def write(self, data: bytes) -> int:
        self._waiting += data
        while len(self._waiting) >= BLOCK:
            self._seal(is_last=False)
        return len(data)

    def finish(self) -> None:
        """The last block is the one that is not full."""
        self._seal(is_last=True)

    def _seal(self, *, is_last: bool) -> None:
        self._target.write(self._cipher.encrypt(_nonce(self._number, is_last), bytes(self._waiting[:BLOCK]), MAGIC))
        del self._waiting[:BLOCK]
        self._number += 1


class Decrypting(io.RawIOBase):
    def __init__(self, source: BinaryIO, passphrase: str) -> None:
        self._source, self._cipher = source, _cipher(passphrase, source.read(len(MAGIC) + SALT)[len(MAGIC) :])
        self._number, self._is_over = 0, False
        try:
            self._block = self._next()
        except OSError as error:
            raise Refusal(_("The passphrase is wrong, or the backup is damaged. Nothing was restored.")) from error

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self._block.readinto(buffer)) and not self._is_over:
            self._block = self._next()
        return count

    def _next(self) -> io.BytesIO:
        sealed = self._source.read(BLOCK + TAG)
        self._is_over = len(sealed) < BLOCK + TAG
        try:
            plain = self._cipher.decrypt(_nonce(self._number, self._is_over), sealed, MAGIC)
        except InvalidTag as error:
            raise OSError(f"block {self._number} is not authentic") from error
        self._number += 1
        return io.BytesIO(plain)
