"""NumPy archives, written an array at a time and read a slice at a time."""

import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Self

import numpy as np

from sparflow.arrays import Floats, Ints
from sparflow.storage.atomic import atomic_path
from sparflow.storage.deflated import DeflatedBytes

# A ZIP member's local header ends with the lengths of the two fields that precede its data.
_LOCAL_HEADER = struct.Struct("<26xHH")
# Higher levels take up to four times as long, and save a twentieth.
_DEFLATE_LEVEL = 4
_PROBED_VALUES = 1 << 13
_WORTHWHILE_SHARE = 2 / 3


@dataclass(frozen=True)
class StoredSamples:
    """An array in a NumPy archive, which `numpy.load` could only read whole."""

    read_bytes: Callable[[int, int], bytearray]
    """The bytes of the array's member, from a start to a stop."""
    header_bytes: int
    length: int
    dtype: np.dtype[np.generic]

    @classmethod
    def find(cls, archive: Path, name: str) -> Self:
        with archive.open("rb") as file, zipfile.ZipFile(file) as members:
            entry = members.getinfo(f"{name}.npy")
            with members.open(entry) as member:
                np.lib.format.read_magic(member)
                shape, _, dtype = np.lib.format.read_array_header_1_0(member)
                header_bytes = member.tell()
            file.seek(entry.header_offset)
            offset = file.seek(sum(_LOCAL_HEADER.unpack(file.read(_LOCAL_HEADER.size))), 1)
        if entry.compress_type == zipfile.ZIP_STORED:
            return cls(partial(_plain_bytes, archive, offset), header_bytes, shape[0], dtype)
        return cls(DeflatedBytes(archive, offset).read, header_bytes, shape[0], dtype)

    def read(self, start: int, stop: int) -> Floats:
        first, last = (self.header_bytes + i * self.dtype.itemsize for i in (start, stop))
        values = np.frombuffer(self.read_bytes(first, last), self.dtype, stop - start)
        return values.astype(np.float64, copy=False)


def _plain_bytes(archive: Path, offset: int, start: int, stop: int) -> bytearray:
    found = bytearray(stop - start)
    with archive.open("rb") as file:
        file.seek(offset + start)
        del found[file.readinto(found) :]
    return found


@contextmanager
def archive_writer(path: Path) -> Iterator[Callable[[str, Floats | Ints], None]]:
    """A function that adds a named array. `numpy.savez` needs them all in memory at once."""
    with (
        atomic_path(path) as unfinished,
        zipfile.ZipFile(unfinished, "w", zipfile.ZIP_DEFLATED, True, _DEFLATE_LEVEL) as archive,
    ):

        def add(name: str, values: Floats | Ints) -> None:
            # Only a member that is given by its name takes the archive's compression.
            entry = f"{name}.npy" if _is_worth_deflating(values) else zipfile.ZipInfo(f"{name}.npy")
            with archive.open(entry, "w", force_zip64=True) as member:
                np.lib.format.write_array(member, values, allow_pickle=False)

        yield add


def _is_worth_deflating(values: Floats | Ints) -> bool:
    """A converter's few levels recur, and shrink to a third. Filtered samples hardly shrink."""
    middle = values.size // 2
    probe = values.flat[middle : middle + _PROBED_VALUES].tobytes()
    return len(zlib.compress(probe, _DEFLATE_LEVEL)) < _WORTHWHILE_SHARE * len(probe)
