"""The address that is printed for students, on the computers that teachers have."""

import socket
from types import SimpleNamespace

import psutil
import pytest

from infodyn.server import run
from tests.support.client import health
from tools.serving import dashboard

LINUX = {
    "lo": ["127.0.0.1", "::1"],
    "docker0": ["172.17.0.1"],
    "br-3fa4c2d19b07": ["172.18.0.1"],
    "virbr0": ["192.168.122.1"],
    "tailscale0": ["100.64.0.7"],
    "tun0": ["10.8.0.2"],
    "unplugged": ["198.51.100.9"],
    "wlp3s0": ["192.0.2.7", "fe80::1%wlp3s0", "2001:db8::7"],
}
MACOS = {"lo0": ["127.0.0.1"], "bridge100": ["192.168.64.1"], "utun3": ["10.8.0.2"]}
WINDOWS = {
    "vEthernet (WSL (Hyper-V firewall))": ["172.29.0.1"],
    "vEthernet (Default Switch)": ["172.20.0.1"],
    "VMware Network Adapter VMnet8": ["192.168.80.1"],
    "Ethernet 2": ["0A-00-27-00-00-0C", "192.168.56.1"],
    "Ethernet": ["3C-52-82-00-00-01", "169.254.3.4"],
    "Loopback Pseudo-Interface 1": ["127.0.0.1"],
}


def entry(address):
    family = psutil.AF_LINK if "-" in address else socket.AF_INET
    return SimpleNamespace(family=socket.AF_INET6 if ":" in address else family, address=address)


@pytest.fixture
def directions(monkeypatch, tmp_path):
    monkeypatch.setattr(run, "_CONTAINER_FILES", [tmp_path / ".dockerenv"])
    for name in run._CONTAINER_VARIABLES:
        monkeypatch.delenv(name, raising=False)

    def on(adapters, family=socket.AF_INET, kernel="6.1.0"):
        entries = {name: list(map(entry, texts)) for name, texts in adapters.items()}
        states = {name: SimpleNamespace(isup=name != "unplugged") for name in adapters}
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
        monkeypatch.setattr(run.platform, "release", lambda: kernel)
        return run.network_directions(family, 8050, "/lab/")

    return on


@pytest.mark.parametrize(
    ("others", "name"),
    [(LINUX, "wlp3s0"), (MACOS, "en0"), (WINDOWS, "Wi-Fi"), (WINDOWS, "vEthernet (External)")],
)
def test_only_the_real_adapter_is_named(directions, others, name):
    printed = directions(others | {name: ["192.0.2.7"]})
    assert printed == f"Others on your network can open http://192.0.2.7:8050/lab/ ({name})"


def test_a_server_on_ipv6_names_no_ipv4_address(directions):
    assert directions(LINUX, socket.AF_INET6).endswith(" http://[2001:db8::7]:8050/lab/ (wlp3s0)")


def test_two_networks_are_both_named(directions):
    assert directions(LINUX | {"eth0": ["203.0.113.4"]}).splitlines()[1:] == [
        "  http://192.0.2.7:8050/lab/ (wlp3s0)",
        "  http://203.0.113.4:8050/lab/ (eth0)",
    ]


@pytest.mark.parametrize("adapters", [{}, MACOS, WINDOWS, {"enp0s3": ["10.0.2.15"]}])
def test_with_no_shared_network_no_address_is_made_up(directions, adapters):
    printed = directions(adapters)
    assert "not known" in printed
    assert printed.endswith("network settings: http://ADDRESS:8050/lab/")


def test_the_inner_address_of_wsl_or_a_container_is_not_named(directions, tmp_path):
    inner = {"eth0": ["172.17.0.2"]}
    in_wsl = directions(inner, kernel="5.15.167.4-microsoft-standard-WSL2")
    (tmp_path / ".dockerenv").touch()
    in_docker = directions(inner)
    assert ("ipconfig" in in_wsl, "docker ps" in in_docker) == (True, True)
    assert "172.17" not in in_wsl + in_docker


def test_a_server_in_a_container_says_how_to_find_its_address():
    with dashboard({"INFODYN_HOST": "0.0.0.0", "container": "podman"}) as server:
        health(server.url)
        directions = server.log.read_text().splitlines()[1]
    assert "http://HOST:PORT/, with the host computer's address" in directions
