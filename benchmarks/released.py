"""The first release, as a baseline that runs beside this checkout. It needs git's history."""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.serving import ROOT

RELEASE = "d00bafc"


@contextmanager
def released_checkout() -> Iterator[Path]:
    """Unpack the release. Python started in that folder imports its package, and not ours."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)
