"""Reading tables that a test has written."""

import pytest

from infodyn import read_traces


@pytest.fixture
def read(tmp_path):
    """Read a file with the channels a and b, or a file for each channel."""

    def read(*contents, **choices):
        paths = [tmp_path / f"table{index}" for index in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        channels = {"input": "a", "output": "b"} if len(paths) == 1 else {}
        return read_traces(paths, **channels | choices)

    return read
