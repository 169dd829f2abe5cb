"""Ctrl-C ends the command quietly, however early it comes."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.client import PATIENCE_SECONDS, eventually


def is_loading_numpy(process):
    return any("numpy" in mapped.path for mapped in process.memory_maps())


def has_a_worker_that_is_loading_numpy(process):
    return any(
        "LokyProcess" in " ".join(one.cmdline()) and is_loading_numpy(one)
        for one in process.children()
    )


@pytest.mark.parametrize("has_come", [is_loading_numpy, has_a_worker_that_is_loading_numpy])
def test_an_early_ctrl_c_prints_no_traceback(has_come):
    with psutil.Popen(
        [sys.executable, "-m", "infodyn", "hull", "C", "--max-dissipation", "1"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell starts its background jobs with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        eventually(lambda: has_come(process), pause=0.002)
        os.killpg(process.pid, signal.SIGINT)
        printed = process.communicate(timeout=PATIENCE_SECONDS)[1]
    assert (process.returncode, "Traceback" in printed) == (130, False), printed
