"""Start Firefox and WebKit for Selenium, each with a home folder of its own."""

import json
import subprocess
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver.common.options import ArgOptions
from selenium.webdriver.common.proxy import Proxy
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection

from tests.support.engine_install import find_program
from tests.support.marionette import Marionette
from tools.serving import free_port, running

# Marionette turns off much else by itself, but only once Firefox is up.
FIREFOX_OFFLINE = {
    # No host name is looked up. The dashboard is asked for by its address.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}


@contextmanager
def firefox(home):
    port, profile = free_port(), home / "profile"
    preferences = FIREFOX_OFFLINE | {
        "marionette.port": port,
        "browser.download.folderList": 2,
        "browser.download.dir": str(home / "Downloads"),
        "browser.download.alwaysOpenPanel": False,
    }
    profile.mkdir()
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
    (profile / "user.js").write_text("".join(lines))
    command = [find_program("firefox-esr"), "--headless", "--marionette", "--profile", profile]
    with (
        running(command, port, _environment(home)),
        webdriver.Remote(Marionette(port), options=ArgOptions()) as browser,
    ):
        yield browser


@contextmanager
def webkit(home):
    """Drive WebKitGTK's MiniBrowser. `Remote` never looks for a driver or reports its use."""
    port = free_port()
    command = [find_program("webkit2gtk-driver"), f"--port={port}"]
    direct = ClientConfig(f"http://127.0.0.1:{port}", proxy=Proxy({"proxyType": "direct"}))
    with (
        _virtual_screen() as display,
        running(command, port, _environment(home) | {"DISPLAY": display, "GDK_BACKEND": "x11"}),
        webdriver.Remote(RemoteConnection(client_config=direct), options=ArgOptions()) as browser,
    ):
        yield browser


def _environment(home):
    (home / "Downloads").mkdir()
    (home / "user-dirs.dirs").write_text('XDG_DOWNLOAD_DIR="$HOME/Downloads"\n')
    folders = ("HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME")
    return dict.fromkeys(folders, str(home))


@contextmanager
def _virtual_screen():
    # Xvfb picks a free display, and writes its number once it is ready.
    command = [find_program("xvfb"), "-displayfd", "1", "-screen", "0", "1600x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            yield f":{int(screen.stdout.readline())}"
        finally:
            screen.terminate()
