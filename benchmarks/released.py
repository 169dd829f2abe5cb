"""A release, as a baseline that runs beside this checkout. It needs git's history."""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.serving import ROOT

RELEASE = "d00bafc"
# The fastest page so far: it sent no renderer, and a quarter of plotly.js.
RELEASE_WITHOUT_RENDERER = "6937c4a"


@contextmanager
def released_checkout(commit: str = RELEASE) -> Iterator[Path]:
    """Unpack the release. Python started in that folder imports its package, and not ours."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        yield Path(folder)
