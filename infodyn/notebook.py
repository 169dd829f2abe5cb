"""`show`: the dashboard on one circuit, in a notebook cell or else in the browser."""

import html
import re
import shutil
import sys
import tempfile
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal
from urllib.parse import urlencode

from infodyn.circuit.checked.arguments import OneCircuit, OneStart, Vector, one_circuit, one_start
from infodyn.circuit.errors import InputError
from infodyn.circuit.rates import Rates
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.validation import as_number, brief
from infodyn.optima.hulls import TAU_GRID
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.optimization import optimize
from infodyn.optima.result import Optimum

_Start = OneStart | Literal["stationary", "best", "worst"]

# Without allow-same-origin, the page cannot reach the notebook or its server.
_FRAME = (
    '<iframe title="infodyn" width="100%" height="760" style="border: 0" allow="clipboard-write" '
    'sandbox="allow-scripts allow-downloads allow-modals allow-popups '
    'allow-popups-to-escape-sandbox" srcdoc="{page}"></iframe>'
)
_NO_FRAME = "The infodyn dashboard. It shows in a notebook that is trusted and can display HTML."

_CONSOLE = re.compile(r"jupyter[-_ ]console|qtconsole")
_PAGES_FOLDER, _PREFIX, _SUFFIX = "infodyn-pages", "infodyn-", ".html"
_SECONDS_KEPT = 7 * 24 * 3600


def show(
    rates: OneCircuit | Vector | Optimum | None = None,
    tau: float | None = None,
    p0: _Start = None,
) -> None:
    """Open the dashboard on a circuit: in the cell in Jupyter, and otherwise in the browser.

    The page is the one that ``infodyn export`` writes, so it needs no server and stays in a saved
    notebook. Nothing that is changed in it comes back to Python.

    Parameters
    ----------
    rates : Rates, mapping, array of eight, or Optimum, optional
        The circuit. An `Optimum` brings its model, delay and start too. By default, the circuit
        that the dashboard opens on.
    tau : float, optional
        The delay in relaxation times, from 0.01 to 10. By default, that of the `Optimum`, or the
        one that the dashboard opens on.
    p0 : four probabilities, "stationary", "best" or "worst", optional
        The start. By default, that of the `Optimum`, or the stationary one.

    Returns
    -------
    None
        Outside a notebook, the path of the page's file is printed.

    Examples
    --------
    >>> infodyn.show(infodyn.optimize("C~", tau=1))  # doctest: +SKIP
    >>> infodyn.show(infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1), tau=20)
    Traceback (most recent call last):
    ...
    infodyn.circuit.errors.InputError: tau must be ...
    """
    # Imported late, so that `import infodyn` does not load Dash.
    from infodyn.dashboard.presets import PRESETS, Preset
    from infodyn.dashboard.standalone import page_opening_on

    given: Optimum | Preset
    if rates is None or isinstance(rates, Optimum):
        given = rates or PRESETS[0]
    else:
        # Model C allows any rates.
        given = Preset("", "C", PRESETS[0].tau, Rates.from_array(one_circuit(rates)))
    delay = as_number("tau", given.tau if tau is None else tau, *TAU_RANGE)
    start = _start_in_link(given.p0 if p0 is None else p0)
    model = given.model
    if start != "stationary" and not get_model(model).free_start:
        model += "~"

    link = "?" + urlencode({"model": model, "tau": delay, "p0": start, **given.rates.to_dict()})
    # The headline compares with the best circuit at this delay, which the page cannot search for.
    optima = [] if delay in TAU_GRID else [optimize(model, delay)]
    notebook = _notebook_display()
    page = page_opening_on(link, optima, is_in_notebook=notebook is not None)
    if notebook is None:
        _open_in_browser(page)
    else:
        frame = _FRAME.format(page=html.escape(page, quote=False).replace('"', "&quot;"))
        notebook.display({"text/html": frame, "text/plain": _NO_FRAME}, raw=True)


def _start_in_link(p0: _Start) -> str:
    if p0 is None:
        return "stationary"
    if not isinstance(p0, str):
        return ",".join(map(repr, one_start(p0).tolist()))
    if p0 not in START_KINDS:
        raise InputError(
            "p0",
            f'p0 must be four probabilities, "stationary", "best" or "worst", not {brief(p0)}.',
        )
    return p0


def _notebook_display() -> Any:
    """Return `IPython.display` in a notebook, and otherwise None. IPython is never imported."""
    ipython = sys.modules.get("IPython")
    has_kernel = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return sys.modules.get("IPython.display") if has_kernel and not _is_in_console() else None


def _open_in_browser(page: str) -> None:
    # The file stays, since the browser may read it after Python has ended.
    with tempfile.NamedTemporaryFile(
        prefix=_PREFIX, suffix=_SUFFIX, dir=_folder_for_snaps(), delete=False
    ) as file:
        file.write(page.encode())
    has_opened = webbrowser.open(Path(file.name).as_uri())
    print(f"{'Opened' if has_opened else 'No browser was found. Open'} {file.name}")


def _is_in_console() -> bool:
    # A console cannot show a page, and its kernel can tell only by who has started it.
    import psutil

    if "spyder_kernels" in sys.modules:
        return True
    with suppress(psutil.Error):
        # On Windows, a launcher stands between the two.
        starters = psutil.Process().parents()[: 2 if sys.platform == "win32" else 1]
        return any(_CONSOLE.search(" ".join(one.cmdline()[:3])) for one in starters)
    return False


def _folder_for_snaps() -> Path | None:
    # A browser that is a snap sees neither the temporary folder nor hidden ones in the home.
    with suppress(OSError, RuntimeError):
        if sys.platform == "linux" and (shutil.which("snap") or (Path.home() / "snap").is_dir()):
            folder = Path.home() / _PAGES_FOLDER
            folder.mkdir(mode=0o700, exist_ok=True)
            for page in folder.glob(f"{_PREFIX}{'?' * 8}{_SUFFIX}"):
                if time.time() - page.stat().st_mtime > _SECONDS_KEPT:
                    page.unlink()
            return folder
    return None
