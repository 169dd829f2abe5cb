import pytest

from infodyn.server.settings import Settings
from infodyn.server.wsgi import create_server


@pytest.fixture(scope="package")
def client(tmp_path_factory):
    return create_server(Settings(cache_dir=tmp_path_factory.mktemp("cache"))).test_client()
