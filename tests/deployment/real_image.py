"""Build the Dockerfile with buildah, then check that the image serves and solves: `make image`."""

import argparse
import json
import os
import shutil
import ssl
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import psutil

from tests.support.client import PATIENCE_SECONDS, health
from tests.support.image import assert_serves_and_solves, instructions
from tools.serving import ROOT, free_port, running

TAG = "localhost/infodyn"
BASE = dict(instructions())["FROM"]


def buildah(*arguments):
    command = ["buildah", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def use_temporary_storage(folder):
    """Keep the stand-in, which bears the real base's name, away from the user's own images."""
    settings = folder / "storage.conf"
    settings.write_text(
        f'[storage]\ndriver = "vfs"\ngraphroot = "{folder}/images"\nrunroot = "{folder}/run"\n'
    )
    # Chroot and vfs need no container runtime and no overlay mounts.
    os.environ.update(CONTAINERS_STORAGE_CONF=str(settings), BUILDAH_ISOLATION="chroot")


def commit_stand_in():
    """Make Debian 12 with its own Python 3.11, under the base image's name."""
    container = buildah("from", "scratch")
    root = Path(buildah("mount", container))
    packages = "--include=python3-venv,python-is-python3"
    subprocess.run(["debootstrap", "--variant=minbase", packages, "bookworm", root], check=True)
    # pip must trust what this machine trusts, as behind a proxy with its own certificate.
    if certificates := ssl.get_default_verify_paths().cafile:
        shutil.copy(certificates, root / "etc/host-certificates.pem")
        buildah("config", "--env", "PIP_CERT=/etc/host-certificates.pem", container)
    buildah("config", "--env", "PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", container)
    buildah("commit", "--quiet", "--rm", "--format", "docker", container, BASE)


def check(container):
    """Run the image's own command and health check, as its own user, on loopback."""
    config = json.loads(buildah("inspect", "--type", "image", TAG))["Docker"]["config"]
    port = free_port()
    settings = ["--env", "INFODYN_HOST=127.0.0.1", "--env", f"INFODYN_PORT={port}"]
    inside = ["buildah", "run", "--network", "host", *settings, container, "--"]

    def run(command):
        return subprocess.run([*inside, *command], capture_output=True, text=True)

    health_check = config["Healthcheck"]["Test"][1:]
    assert run(["id", "-u"]).stdout.strip() == config["User"].split(":")[0] != "0"
    with running([*inside, *config["Cmd"]], port) as started:
        try:
            assert health(started.url) == ("ok", "ok")
            assert run(health_check).returncode == 0
            assert_serves_and_solves(started, started.url, run)
        finally:
            _main_process(started).terminate()
            status = started.process.wait(PATIENCE_SECONDS)
            print(started.log.read_text(), end="")
    assert status == 0
    assert run(health_check).returncode == 1


def _main_process(started):
    """The one that `docker stop` would signal; buildah's own processes come before it."""
    family = psutil.Process(started.process.pid).children(recursive=True)
    return next(process for process in family if process.name() == "infodyn")


def main():
    parser = argparse.ArgumentParser(prog="make image", description=__doc__)
    parser.add_argument(
        "--stand-in",
        action="store_true",
        help=f"build on a debootstrap of Debian 12 instead of pulling {BASE}; needs root",
    )
    stand_in = parser.parse_args().stand_in
    for program in ["buildah", "debootstrap"] if stand_in else ["buildah"]:
        if not shutil.which(program):
            sys.exit(f"{program} was not found. On Debian or Ubuntu: apt-get install {program}")
    if stand_in and os.geteuid() != 0:
        sys.exit("--stand-in runs debootstrap, which needs root.")

    with ExitStack() as cleanup:
        if stand_in:
            use_temporary_storage(Path(cleanup.enter_context(tempfile.TemporaryDirectory())))
            commit_stand_in()
        # Only Docker's format keeps the health check.
        build = ["buildah", "build", "--format", "docker", "--tag", TAG]
        if subprocess.run([*build, "--pull-never" if stand_in else "--pull", ROOT]).returncode:
            remedy = "" if stand_in else f" If {BASE} cannot be pulled, add ARGS=--stand-in."
            sys.exit(f"The build failed; buildah's message is above.{remedy}")
        container = buildah("from", "--pull-never", TAG)
        cleanup.callback(buildah, "rm", container)
        check(container)
    print(f"The image serves and solves, on {'a stand-in for ' if stand_in else ''}{BASE}.")


if __name__ == "__main__":
    main()
