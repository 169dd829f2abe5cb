"""compose.yaml agrees with its schema, the image, the proxy and the server's settings."""

import re
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path

import pytest

from infodyn import InputError
from infodyn.server.jobs.service import max_request_seconds
from infodyn.server.settings import Settings
from tests.support.cluster import NGINX_CONF, SERVICES
from tests.support.image import instructions
from tools.serving import ROOT

IMAGE = dict(instructions())


def filled(text, shell=None):
    def value(found):
        name, sign, other = found.groups()
        given = (shell or {}).get(name, "")
        return (given or other) if sign == "-" else (given and other)

    return re.sub(r"\$\{(\w+):([-+])(.*?)\}", value, text)


def settings_of(service, shell=None):
    variables = SERVICES[service]["environment"]
    return Settings.from_environment({name: filled(variables[name], shell) for name in variables})


def test_the_file_meets_the_schema():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    run = subprocess.run([*check, ROOT / "compose.yaml"], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize(
    ("service", "redis"), [("infodyn", ""), ("replica", "redis://redis:6379/0")]
)
def test_every_setting_has_its_default_and_can_be_given(service, redis):
    variables = dict(SERVICES[service]["environment"])
    assert variables.pop("DASH_SECRET_KEY", None) == ("${DASH_SECRET_KEY:-}" if redis else None)
    assert set(variables) == {f"INFODYN_{field.name.upper()}" for field in fields(Settings)}
    assert all(text.startswith(f"${{{name}:") for name, text in variables.items() if "$" in text)
    inside = Settings(
        host="0.0.0.0",
        port=int(IMAGE["EXPOSE"]),
        cache_dir=Path(IMAGE["VOLUME"]),
        redis_url=redis,
    )
    assert settings_of(service) == inside
    shell = {"INFODYN_PASSWORD": "secret", "INFODYN_MAX_SOLVES": "7", "INFODYN_PORT": "80"}
    assert settings_of(service, shell) == replace(inside, password="secret", max_solves=7)
    shell, mount = {"INFODYN_LESSONS_DIR": "./mine"}, SERVICES[service]["volumes"][-1]
    assert filled(mount["source"], shell) == "./mine"
    assert settings_of(service, shell).lessons_dir == Path(mount["target"])


def test_one_server_runs_by_default_and_the_rest_fit_around_it():
    assert [name for name, service in SERVICES.items() if "profiles" not in service] == ["infodyn"]
    assert all(service["read_only"] for service in SERVICES.values())
    cache, lessons = SERVICES["infodyn"]["volumes"]
    assert cache == f"cache:{IMAGE['VOLUME']}"
    assert (ROOT / filled(lessons["source"])).is_dir()
    alone, proxy = (filled(SERVICES[name]["ports"][0]).split(":") for name in ("infodyn", "proxy"))
    assert alone[1] != proxy[1]
    assert alone[2] == IMAGE["EXPOSE"]
    assert f"listen {proxy[2]};" in NGINX_CONF
    assert f"server replica:{IMAGE['EXPOSE']} resolve" in NGINX_CONF


def test_no_timeout_cuts_the_longest_request_short():
    with pytest.raises(InputError):
        settings_of("infodyn", {"INFODYN_SOLVE_SECONDS": "600.1"})
    longest = max_request_seconds(settings_of("infodyn", {"INFODYN_SOLVE_SECONDS": "600"}))
    assert int(re.search(r"proxy_read_timeout (\d+)s", NGINX_CONF)[1]) > longest
    for service in SERVICES.values():
        assert int(service["stop_grace_period"].removesuffix("s")) > longest
