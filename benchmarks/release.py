"""Release 1.0.0, taken from the repository's history, so that it is measured in the same run."""

import compileall
import io
import subprocess
import zipfile
from pathlib import Path

NAME, COMMIT = "1.0.0", "519c3d3"


def unpack_release(repository: Path, folder: Path) -> Path | None:
    """The release's checkout in `folder`, or None where git or the history is missing."""
    command = ["git", "-C", str(repository), "archive", "--format=zip", COMMIT]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    compileall.compile_dir(folder / "src", quiet=2)
    return folder
