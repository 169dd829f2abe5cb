"""The addresses to print at the start. They are read from the adapters; nothing is sent."""

import ipaddress
import os
import platform
import re
from pathlib import Path

import psutil

EVERY_ADDRESS = ("0.0.0.0", "::")

_CONTAINER_FILES = (Path("/.dockerenv"), Path("/run/.containerenv"))
_CONTAINER_VARIABLES = ("container", "KUBERNETES_SERVICE_HOST")
# Adapters that lead to this computer's own containers and virtual machines, or into a VPN.
_VIRTUAL_NAME = re.compile(
    r"(docker|podman|cni|flannel|lxcbr|lxdbr|incusbr|virbr|vboxnet|vmnet|vnic|u?tun|tap|wg)\d"
    r"|br-[0-9a-f]{12}|bridge1\d\d|veth(?!ernet)|zt"
    r"|vEthernet \((WSL|Default Switch|nat|Docker)"
    r"|.*(VirtualBox|VMware|VPN|Tailscale|ZeroTier|WireGuard|Bluetooth)",
    re.IGNORECASE,
)
# VirtualBox's and VMware's adapters on the host, which Windows may name just "Ethernet 2".
_VIRTUAL_MAC_PREFIXES = ("0a:00:27", "00:50:56:c0")
# What VirtualBox and QEMU give a guest that only its host can reach.
_NAT_GUEST_ADDRESS = "10.0.2.15"


def local_url(host: str, port: int, prefix: str) -> str:
    """Return the page's URL on this computer, for a server that is bound to `host`."""
    return _url("localhost" if host in EVERY_ADDRESS else host, port, prefix)


def directions_for_others(family: int, port: int, prefix: str) -> str:
    """Say how others reach a server that listens on every address of `family`."""
    if _in_container():
        return (
            "This is a container, so the address for others is not known here. It is "
            f"http://HOST:PORT{prefix}, with the host computer's address and the port that it "
            "publishes (`docker ps` shows it)."
        )
    if "microsoft-standard" in platform.release():
        return (
            "This is WSL, so the address for others is not known here. Use the one that "
            f"`ipconfig` shows in Windows, once Windows forwards port {port} to WSL."
        )
    urls = [f"{_url(host, port, prefix)} ({name})" for name, host in _network_addresses(family)]
    if not urls:
        return (
            "The address for others is not known: no adapter seems to be on a shared network. "
            f"Find this computer's address in its network settings: {_url('ADDRESS', port, prefix)}"
        )
    if len(urls) == 1:
        return f"Others on your network can open {urls[0]}"
    return "\n  ".join(["Others can open the address on the network that they share:", *urls])


def _url(host: str, port: int, prefix: str) -> str:
    return f"http://[{host}]:{port}{prefix}" if ":" in host else f"http://{host}:{port}{prefix}"


def _in_container() -> bool:
    has_file = any(file.exists() for file in _CONTAINER_FILES)
    return has_file or any(name in os.environ for name in _CONTAINER_VARIABLES)


def _network_addresses(family: int) -> list[tuple[str, str]]:
    """Return the adapter's name and the address, for each that another computer may reach."""
    try:
        adapters, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except OSError:  # A sandbox may forbid the question.
        return []
    found = []
    for name, entries in adapters.items():
        macs = [e.address.lower().replace("-", ":") for e in entries if e.family == psutil.AF_LINK]
        is_virtual = _VIRTUAL_NAME.match(name) or any(
            mac.startswith(_VIRTUAL_MAC_PREFIXES) for mac in macs
        )
        if name in states and states[name].isup and not is_virtual:
            hosts = (entry.address for entry in entries if entry.family == family)
            found += [(name, host) for host in hosts if _is_reachable(host)]
    return found


def _is_reachable(host: str) -> bool:
    address = ipaddress.ip_address(host)
    return not (address.is_loopback or address.is_link_local or host == _NAT_GUEST_ADDRESS)
