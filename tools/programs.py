"""Find the programs that the deployment tests run: nginx, Redis and a Python open to any user.

`python -m tests.programs` installs those that are missing, from Debian's packages.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SERVERS = {"nginx": ["nginx"], "redis-server": ["redis-server", "redis-tools"]}
UNPACKED = Path(sys.prefix, "programs")
_SYSTEM_FOLDERS = ("/usr/sbin", "/usr/local/sbin")
_NOBODY = 65534
_UNATTENDED = {"DEBIAN_FRONTEND": "noninteractive", "LC_ALL": "C"}


class ProgramNotFoundError(RuntimeError):
    """A test cannot run without this program."""


def find_server(name: str) -> str:
    """Return the system's copy of one of `SERVERS`, else the one unpacked here."""
    folders = [os.environ.get("PATH", ""), *_SYSTEM_FOLDERS, str(UNPACKED)]
    if path := shutil.which(name, path=os.pathsep.join(folders)):
        return path
    raise ProgramNotFoundError(
        f"{name} was not found. Run `make programs` on Debian or Ubuntu, or put it on PATH."
    )


def find_public_python() -> str:
    """Return a Python that makes environments which a user other than root can run."""
    check = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))"
    user = _NOBODY if os.geteuid() == 0 else None
    for python in (os.path.realpath(sys.executable), "/usr/bin/python3"):
        try:
            subprocess.run([python, "-c", check], user=user, capture_output=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    raise ProgramNotFoundError(
        "No Python 3.11 or later with venv is open to users other than root. "
        "Run `make programs`, or install python3-venv."
    )


def apt_install(*packages: str) -> None:
    """Install the system's packages, where that needs no password."""
    if _apt_update():
        _apt("install", "-qq", "--no-install-recommends", *packages)


def unpack_server(name: str) -> None:
    """Unpack a server and the libraries that it lacks; installing it would start a service."""
    if not shutil.which("apt-get"):
        return
    _apt_update()
    plan = _apt("install", "--simulate", "--no-install-recommends", *SERVERS[name])
    packages = {*SERVERS[name], *re.findall(r"^Inst (\S+)", plan, re.MULTILINE)}
    root = UNPACKED / f"{name}.files"
    root.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as downloads:
        _apt("download", "-qq", *sorted(packages), cwd=downloads)
        for archive in Path(downloads).glob("*.deb"):
            subprocess.run(["dpkg-deb", "--extract", archive, root], check=True)
    libraries = os.pathsep.join(sorted({str(file.parent) for file in root.rglob("lib*.so*")}))
    for program in root.glob(f"usr/*bin/{name}"):
        start = f"LD_LIBRARY_PATH={shlex.quote(libraries)} exec {shlex.quote(str(program))}"
        (UNPACKED / name).write_text(f'#!/bin/sh\n{start} "$@"\n')
        (UNPACKED / name).chmod(0o755)


def _apt_update() -> bool:
    """Refresh the package lists if this user may, and tell whether it may."""
    if allowed := bool(shutil.which("apt-get")) and os.geteuid() == 0:
        _apt("update", "-qq")
    return allowed


def _apt(*arguments: str, cwd: str | None = None) -> str:
    command, env = ["apt-get", *arguments], os.environ | _UNATTENDED
    return subprocess.run(command, cwd=cwd, env=env, stdout=subprocess.PIPE, text=True).stdout


def _install_missing() -> None:
    for name in SERVERS:
        try:
            find_server(name)
        except ProgramNotFoundError:
            unpack_server(name)
        print(f"{name}: {find_server(name)}")
    try:
        find_public_python()
    except ProgramNotFoundError:
        apt_install("python3-venv")
    print(f"Python for the image's steps: {find_public_python()}")


if __name__ == "__main__":
    try:
        _install_missing()
    except ProgramNotFoundError as error:
        sys.exit(str(error))
