"""The replicas of compose.yaml on loopback: its Redis command and its nginx configuration."""

import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import yaml

from tests.support.client import server
from tools.programs import find_server
from tools.serving import ROOT, free_port, running

SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
NGINX_CONF = (ROOT / "deploy/nginx.conf").read_text()
PREFIX, PASSWORD = "/infodyn/", "open sesame"


@contextmanager
def redis(port):
    name, *options = SERVICES["redis"]["command"]
    with tempfile.TemporaryDirectory() as folder:
        place = ["--bind", "127.0.0.1", "--port", str(port), "--dir", folder]
        with running([find_server(name), *options, *place], port) as started:
            yield started


@contextmanager
def nginx(replicas):
    port, text = free_port(), NGINX_CONF
    first, second = (urlsplit(replica.url).netloc for replica in replicas)
    with tempfile.TemporaryDirectory() as folder:
        # Started by root, nginx works as another user.
        Path(folder).chmod(0o755)
        for shipped, here in {
            "/tmp/": f"{folder}/",
            "listen 8080": f"listen 127.0.0.1:{port}",
            "resolver 127.0.0.11 valid=5s ipv6=off;": "",
            "replica:8050 resolve": f"{first} max_fails=0; server {second}",
        }.items():
            assert shipped in text
            text = text.replace(shipped, here)
        file = Path(folder, "nginx.conf")
        file.write_text(text)
        command = [find_server("nginx"), "-e", "stderr", "-c", str(file), "-g", "daemon off;"]
        with running(command, port) as started:
            yield started


@contextmanager
def cluster(**settings):
    """Two replicas under `PREFIX`, on one Redis, behind nginx."""
    redis_port = free_port()
    settings |= {"redis_url": f"redis://127.0.0.1:{redis_port}/0", "url_prefix": PREFIX}
    with ExitStack() as stack:
        stack.enter_context(redis(redis_port))
        replicas = [stack.enter_context(server(workers=1, **settings)) for _ in range(2)]
        proxy = stack.enter_context(nginx(replicas))
        yield SimpleNamespace(
            url=proxy.url + PREFIX[1:], replicas=replicas, proxy=proxy, redis_port=redis_port
        )
