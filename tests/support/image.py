"""Carry out a Dockerfile's steps in a folder, with no Docker engine.

Each absolute path is moved into the folder, and a Python of this machine stands for the base image.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
from fnmatch import fnmatch
from pathlib import Path

from tests.support.client import MODEL, ask, delays, eventually, http, solves
from tools.programs import find_public_python
from tools.serving import ROOT

ABSOLUTE_PATH = re.compile(r"(?<=[\s=])/(?=\w)")
# How this machine reaches its package index. Only the build sees these.
NETWORK = re.compile(r"PIP_\w+|\w+_PROXY|SSL_CERT_\w+|\w+_CA_BUNDLE", re.IGNORECASE)


def instructions():
    text = re.sub(r"^\s*#.*\n", "", (ROOT / "Dockerfile").read_text(), flags=re.MULTILINE)
    return [line.split(maxsplit=1) for line in text.replace("\\\n", "").splitlines() if line]


def is_ignored(path):
    """The last rule of .dockerignore that matches `path`, or a folder above it, decides."""
    relative, ignored = path.relative_to(ROOT), False
    for rule in (ROOT / ".dockerignore").read_text().splitlines():
        if any(fnmatch(part, rule.lstrip("!")) for part in [relative, *relative.parents[:-1]]):
            ignored = not rule.startswith("!")
    return ignored


def assert_serves_and_solves(started, url, run, **options):
    """Hold the server to the library in the same image, where `run` runs a command.

    This process may have another BLAS kernel or NumPy, and so other last digits.
    """
    (script,) = re.findall(r'(_scripts/[^"]+)"', http("GET", url, **options).text)
    assert http("GET", url + script, **options).status_code == 200
    tau = next(delays())
    search = f"infodyn.optimize({MODEL!r}, {tau}).to_dict()"
    direct = run(["python", "-c", f"import infodyn, json; print(json.dumps({search}))"])
    assert direct.returncode == 0, direct.stderr
    answer = ask(url, tau, **options)
    assert (answer.status_code, answer.json()) == (200, json.loads(direct.stdout))
    assert eventually(lambda: solves(started, tau))[0].endswith(", cached")


class Image:
    def __init__(self, folder):
        folder.chmod(0o755)
        self.folder, self.root, self.stage = folder, folder / "root", None
        self.base = folder / "base"
        self.base.mkdir()
        (self.base / "python").symlink_to(find_public_python())
        steps = instructions()
        self.uid = dict(steps)["USER"].split(":")[0]
        for name, text in steps:
            if os.geteuid() != 0:
                # Only root can become another user, or give files to one.
                text = text.replace(f"--group {self.uid}", f"--group {os.getegid()}")
                text = text.replace(f"--owner {self.uid}", f"--owner {os.geteuid()}")
            getattr(self, f"_{name.lower()}")(ABSOLUTE_PATH.sub(f"{self.root}/", f" {text}")[1:])
        self._make_read_only()

    def as_user(self, command, **settings):
        """Return `command` as the container would run it: its user, and its environment alone."""
        variables = [f"{name}={value}" for name, value in (self.env | settings).items()]
        user, group = self.user.split(":")
        become = ["setpriv", f"--reuid={user}", f"--regid={group}", "--clear-groups"]
        return [*(become if os.geteuid() == 0 else []), "env", "-i", *variables, *command]

    def run(self, command, **settings):
        command = self.as_user(command, **settings)
        return subprocess.run(command, cwd=self.workdir, capture_output=True, text=True)

    def _make_read_only(self):
        subprocess.run(["chmod", "-R", "a-w", self.root], check=True)
        self.volume.chmod(0o755)
        self._shared_memory()

    def _shared_memory(self):
        folder = self.root / "dev/shm"
        folder.mkdir(parents=True, exist_ok=True)
        folder.chmod(0o1777)
        return folder

    def _from(self, text):
        if self.stage:
            self.root.rename(self.folder / f"stage-{self.stage}")
        self.stage, self.workdir = text.split()[-1], self.root
        self.env = {"PATH": f"{self.base}:/usr/bin:/bin"}
        self._shared_memory()

    def _env(self, text):
        pairs = shlex.split(text.replace("$PATH", self.env["PATH"]))
        self.env |= dict(pair.split("=", 1) for pair in pairs)

    def _workdir(self, text):
        self.workdir = Path(text)
        self.workdir.mkdir(parents=True)

    def _copy(self, text):
        *sources, target = text.split()
        if sources[0].startswith("--from="):
            option, source = sources
            stage = self.folder / f"stage-{option.removeprefix('--from=')}"
            shutil.move(stage / Path(source).relative_to(self.root), target)
            return
        for source in (ROOT / name for name in sources):
            assert not is_ignored(source), f".dockerignore hides {source}"
            if source.is_dir():
                shutil.copytree(source, self.workdir / target, ignore=self._ignored)
            else:
                shutil.copy(source, self.workdir / target)

    @staticmethod
    def _ignored(folder, names):
        return [name for name in names if is_ignored(Path(folder, name))]

    def _run(self, text):
        network = {name: value for name, value in os.environ.items() if NETWORK.fullmatch(name)}
        subprocess.run(
            text, shell=True, cwd=self.workdir, env=network | self.env, umask=0o022, check=True
        )

    def _user(self, text):
        self.user = text

    def _volume(self, text):
        self.volume = Path(text)

    def _expose(self, text):
        self.port = int(text)

    def _healthcheck(self, text):
        self.health_check = json.loads(text.split("CMD", 1)[1])

    def _cmd(self, text):
        self.command = json.loads(text)
