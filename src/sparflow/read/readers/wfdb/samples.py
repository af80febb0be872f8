"""The samples of a WFDB signal file, after signal(5) of the WFDB Applications Guide.

wfdb-python reads them only through its own reading of the header. The tests compare with it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Floats
from sparflow.read.limits import check_unpacked
from sparflow.read.readers.wfdb.header import Header, SignalLine

_Integers = NDArray[np.int32]
_CHUNK_SAMPLES = 1_000_000
_DEFAULT_GAIN = 200
_DIFFERENCES_FORMAT = 8
_FLAC_FORMAT_BITS = {508: 8, 516: 16, 524: 24}
_FLAC_STREAM_BITS = {"PCM_S8": 8, "PCM_16": 16, "PCM_24": 24}


@dataclass(frozen=True)
class _Packing:
    bits: int
    word: str
    """The type in which the file is read."""
    words: int = 1
    samples: int = 1
    """So many words hold so many samples."""
    unpack: Callable[..., list[_Integers]] = lambda word: [word]
    """From a group's words to its samples. Bits above `bits` are dropped afterwards."""

    @property
    def group_bytes(self) -> int:
        return self.words * np.dtype(self.word).itemsize


_PACKINGS = {
    8: _Packing(8, "i1"),
    16: _Packing(16, "<i2"),
    24: _Packing(24, "u1", 3, 1, lambda a, b, c: [a | b << 8 | c << 16]),
    32: _Packing(32, "<i4"),
    61: _Packing(16, ">i2"),
    80: _Packing(8, "u1", 1, 1, lambda a: [a - 2**7]),
    160: _Packing(16, "<u2", 1, 1, lambda a: [a - 2**15]),
    212: _Packing(12, "u1", 3, 2, lambda a, b, c: [a | b << 8, c | b >> 4 << 8]),
    310: _Packing(10, "<u2", 2, 3, lambda a, b: [a >> 1, b >> 1, a >> 11 | b >> 11 << 5]),
    311: _Packing(10, "<i4", 1, 3, lambda a: [a, a >> 10, a >> 20]),
}
# A chunk of a multiple of this many frames ends with a whole group in every format.
_ALIGNED_FRAMES = 6


class StoredSignal:
    """One signal's place in its file, whose frames interleave it with others."""

    def __init__(self, header: Header, index: int, file: Path) -> None:
        self.header, self.line, self.file = header, header.signals[index], file
        self._group = [line for line in header.signals if line.file == file]
        self._format, self._offset = self._group[0].format, self._group[0].offset
        self._width = _samples_in_frame(self._group)
        self._place = _samples_in_frame([s for s in header.signals[:index] if s.file == file])
        self.held_frames = self._count_frames()
        self.frames = header.frames or self.held_frames
        needed = max(self.frames, self.line.skew_frames, 1)
        if needed > self.held_frames:
            raise ValueError(
                f"{file.name} holds {max(self.held_frames, 0):,} frames, but its header says "
                f"{needed:,}"
            )

    def read_into(self, values: Floats) -> int:
        """Fill `values` in physical units, and return the sum of the stored numbers."""
        line, is_flac = self.line, self._format in _FLAC_FORMAT_BITS
        bits = _FLAC_FORMAT_BITS[self._format] if is_flac else _PACKINGS[self._format].bits
        done, total, level = 0, 0, line.initial_value
        for chunk in self._flac_chunks() if is_flac else self._packed_chunks():
            part = values[done : done + len(chunk)]
            if self._format == _DIFFERENCES_FORMAT:
                part[:] = level + chunk.cumsum()
                level = int(part[-1])
                total += int(part.sum())
            else:
                # The lowest number of a format marks an invalid sample.
                part[:] = np.where(chunk == -(2 ** (bits - 1)), np.nan, chunk)
                total += int(chunk.sum(dtype=np.int64))
            done += len(chunk)
        values -= line.baseline
        with np.errstate(over="raise"):
            values /= line.gain or _DEFAULT_GAIN
        if skew := line.skew_frames * line.per_frame:
            values[:-skew] = values[skew:]
            values[-skew:] = np.nan
        return total

    def _count_frames(self) -> int:
        if self._format in _FLAC_FORMAT_BITS:
            import soundfile  # It is slow to load, and few records need it.

            stream = soundfile.info(self.file)
            check_unpacked(self.file, stream.frames * stream.channels)
            fits = stream.format == "FLAC" and stream.channels == len(self._group)
            if not fits or any(line.per_frame != self.line.per_frame for line in self._group):
                raise ValueError(f"{self.file.name} is not the FLAC file that its header describes")
            return int(stream.frames - self._offset) // self.line.per_frame
        if self._format not in _PACKINGS:
            raise ValueError(f"{self._format} is no WFDB signal format")
        packing = _PACKINGS[self._format]
        size = self.file.stat().st_size - self._offset
        return size * packing.samples // packing.group_bytes // self._width

    def _chunk_frames(self) -> Iterator[int]:
        step = max(_CHUNK_SAMPLES // self._width // _ALIGNED_FRAMES, 1) * _ALIGNED_FRAMES
        return (min(step, self.frames - first) for first in range(0, self.frames, step))

    def _packed_chunks(self) -> Iterator[_Integers]:
        packing = _PACKINGS[self._format]
        spare_bits = 32 - packing.bits
        with self.file.open("rb") as file:
            file.seek(self._offset)
            for frames in self._chunk_frames():
                count = frames * self._width
                size = -(-count // packing.samples) * packing.group_bytes
                # The file's last group may be incomplete.
                words = np.frombuffer(file.read(size).ljust(size, b"\0"), packing.word)
                groups = words.astype(np.int32).reshape(-1, packing.words)
                rows = np.column_stack(packing.unpack(*groups.T)).ravel()[:count]
                own = rows.reshape(frames, -1)[:, self._place : self._place + self.line.per_frame]
                # Shifted to the top of 32 bits and back, a sample gets its sign.
                yield own.ravel() << spare_bits >> spare_bits

    def _flac_chunks(self) -> Iterator[_Integers]:
        import soundfile

        per_frame = self.line.per_frame
        with soundfile.SoundFile(self.file) as stream:
            spare_bits = 32 - _FLAC_STREAM_BITS[stream.subtype]
            stream.seek(self._offset)
            for frames in self._chunk_frames():
                rows = stream.read(frames * per_frame, "int32", always_2d=True)
                if len(rows) < frames * per_frame:
                    raise ValueError(f"{self.file.name} ends early")
                yield rows[:, self._place // per_frame] >> spare_bits


def _samples_in_frame(lines: list[SignalLine]) -> int:
    return sum(line.per_frame for line in lines)
