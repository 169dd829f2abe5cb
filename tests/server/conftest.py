import pytest

from infodyn.server.app import create_server
from infodyn.server.settings import Settings


@pytest.fixture(scope="package")
def client(tmp_path_factory):
    return create_server(Settings(cache_dir=tmp_path_factory.mktemp("cache"))).test_client()
