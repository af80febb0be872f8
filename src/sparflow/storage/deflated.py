"""Any part of a deflated member of a ZIP file. `zipfile` starts anew whenever it seeks back."""

import zlib
from pathlib import Path

_BLOCK_BYTES = 1 << 20
# Successive slices of a signal overlap.
_KEPT_BLOCKS = 6
# A saved state holds on to the input that it has not used, so it gets little at a time.
_FEED_BYTES = 1 << 14


class DeflatedBytes:
    """Inflates block by block, and saves the state at each block's start to come back to."""

    def __init__(self, archive: Path, offset_bytes: int) -> None:
        self._archive = archive
        self._starts = [(offset_bytes, zlib.decompressobj(-zlib.MAX_WBITS))]
        self._kept: dict[int, memoryview] = {}

    def read(self, start: int, stop: int) -> bytearray:
        """Fewer bytes if the member ends before `stop`."""
        found = bytearray()
        for first in range(start - start % _BLOCK_BYTES, stop, _BLOCK_BYTES):
            found += self._block(first // _BLOCK_BYTES)[max(start - first, 0) : stop - first]
        return found

    def _block(self, number: int) -> memoryview:
        if number not in self._kept:
            if len(self._kept) == _KEPT_BLOCKS:
                del self._kept[next(iter(self._kept))]
            self._kept[number] = self._inflate(number)
        return self._kept[number]

    def _inflate(self, number: int) -> memoryview:
        while len(self._starts) <= number:
            self._inflate(len(self._starts) - 1)
        position, saved = self._starts[number]
        state, block = saved.copy(), bytearray()
        with self._archive.open("rb") as file:
            while len(block) < _BLOCK_BYTES and not state.eof:
                file.seek(position)
                if not (fed := file.read(_FEED_BYTES)):
                    raise EOFError(f"{self._archive} ends early")
                block += state.decompress(fed, _BLOCK_BYTES - len(block))
                position += len(fed) - len(state.unconsumed_tail)
        if len(self._starts) == number + 1:
            self._starts.append((position, state))
        return memoryview(block)
