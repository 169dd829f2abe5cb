"""`create_app`: assembles the dashboard, its routes and its middleware into a WSGI application."""

import os
import secrets
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Flask

from infodyn.circuit.errors import InputError
from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.page_data import page_data
from infodyn.dashboard.prerender import assets_folder
from infodyn.server.api import create_api
from infodyn.server.cache import ResultCache, create_callback_cache, source_digest
from infodyn.server.jobs.service import JobService
from infodyn.server.log import log_to_stdout
from infodyn.server.middleware import HEALTH_PATH, content_security_policy, install_middleware
from infodyn.server.routes import (
    configure_compression,
    create_data_routes,
    create_draft_routes,
    create_file_routes,
    create_script_routes,
    create_share_routes,
    create_single_file_route,
)
from infodyn.server.settings import Settings
from infodyn.server.uploads import Uploads, can_store_uploads
from infodyn.version import __version__

# Dash's three names for the path under which browsers see the page, the most specific first.
_PREFIX_ARGUMENTS = ("requests_pathname_prefix", "url_base_pathname", "routes_pathname_prefix")
# The most that macOS grants.
_OPEN_FILES = 10_240


def create_app(
    name: str | None = None,
    *,
    allow: Mapping[str, Sequence[str]] | None = None,
    **dash_arguments: Any,
) -> Dashboard:
    """Build the dashboard as a Dash application, to run as it is or to extend.

    The ``INFODYN_*`` environment variables apply, as they do to ``infodyn serve``.

    Parameters
    ----------
    name : str, optional
        The module beside which Dash looks for ``assets/``. The default is the caller's.
    allow : mapping of str to list of str, optional
        Sources to add to the page's Content-Security-Policy, by directive. Without them, the page
        loads nothing from another host.
    dash_arguments : keywords
        They go on to `dash.Dash`.

    Returns
    -------
    Dashboard
        A `dash.Dash` with `add_panel` and `add_view`. Its ``server`` is the WSGI application.

    Raises
    ------
    InputError
        If a setting in the environment is wrong.

    Examples
    --------
    >>> app = infodyn.create_app(title="Our lab")
    >>> app.add_panel("note", "A note", "Try the push-pull preset.")
    >>> app.run(debug=True)  # doctest: +SKIP
    """
    log_to_stdout()
    name = name or sys._getframe(1).f_globals.get("__name__", "__main__")
    return _build_app(name, Settings.from_environment(), allow or {}, dash_arguments)


def create_server(settings: Settings | None = None) -> Flask:
    """Build the application of `infodyn serve`; with no `settings`, from the environment."""
    log_to_stdout()
    arguments = {"assets_folder": str(assets_folder())}
    server: Flask = _build_app(
        __name__, settings or Settings.from_environment(), {}, arguments
    ).server
    return server


def _build_app(
    name: str, settings: Settings, allow: Mapping[str, Sequence[str]], arguments: dict[str, Any]
) -> Dashboard:
    server = arguments.pop("server", True)
    if server is True:
        server = Server(name, static_folder=None)
    if not isinstance(server, Flask):
        raise InputError("server", "server must be a Flask application, or be left out.")
    prefixes = [prefix for key in _PREFIX_ARGUMENTS if (prefix := arguments.pop(key, None))]
    prefixes = prefixes or [settings.url_prefix]
    policy = content_security_policy(settings.embed_origins, allow)

    _raise_open_file_limit()
    # Workers that are forked later share it, and so accept each other's tokens.
    if not os.environ.get("DASH_SECRET_KEY"):
        os.environ["DASH_SECRET_KEY"] = secrets.token_hex()
    configure_compression(server)
    about_server = {"allowsEval": "'unsafe-eval'" in policy["script-src"], "build": source_digest()}
    dashboard = Dashboard(
        name,
        page_data(settings.lessons_dir) | about_server,
        create_callback_cache(server, settings, _program_id(name)),
        server=server,
        requests_pathname_prefix=prefixes[0],
        routes_pathname_prefix="/",
        **arguments,
    )
    _add_routes(server, dashboard, settings)
    install_middleware(dashboard, policy, settings, prefixes[-1])
    return dashboard


def _program_id(name: str) -> str:
    """Return what tells this program from others that share the cache."""
    # A notebook has no file, and its cells change while it runs.
    file = getattr(sys.modules.get(name), "__file__", None)
    return str(Path(file).resolve()) if file else secrets.token_hex()


def _raise_open_file_limit() -> None:
    """A browser holds six connections, and gunicorn's worker dies if it cannot accept one."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _add_routes(server: Flask, dashboard: Dashboard, settings: Settings) -> None:
    server.json.sort_keys = False  # type: ignore[attr-defined]
    cache = ResultCache(server, settings)
    jobs = JobService(cache, settings)
    uploads = Uploads(jobs)
    server.register_blueprint(create_api(jobs, uploads, settings), url_prefix="/api/v1")
    server.register_blueprint(create_draft_routes(jobs, settings), url_prefix="/_design")
    server.register_blueprint(create_data_routes(uploads, jobs), url_prefix="/_data")
    server.register_blueprint(create_file_routes(), url_prefix="/_files")
    server.register_blueprint(create_share_routes(), url_prefix="/_share")
    server.register_blueprint(create_single_file_route(dashboard, jobs), url_prefix="/_files")
    server.register_blueprint(create_script_routes(dashboard))

    @server.get(HEALTH_PATH)
    def health() -> dict[str, Any]:
        # A restart would mend neither fault, and what the server does answer is still right.
        state = cache.state()
        faults = {} if can_store_uploads() else {"temporary_folder": "unavailable"}
        return {
            "status": "ok" if state == "ok" and not faults else "degraded",
            "version": __version__,
            "cache": {"backend": cache.backend, "state": state},
            **faults,
        }


class Server(Flask):
    """Flask without the catch-all route, by which Dash answers unknown paths with the index."""

    def add_url_rule(self, rule: str, *args: Any, **options: Any) -> None:
        if rule != "/<path:path>":
            super().add_url_rule(rule, *args, **options)
