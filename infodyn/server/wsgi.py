"""The application: the dashboard, the routes behind it, and the layers before it."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any
from wsgiref.types import WSGIApplication

from flask import Flask

from infodyn.circuit.errors import InputError
from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.page_data import page_data
from infodyn.dashboard.prerender import assets_folder
from infodyn.server.api.routes import create_api
from infodyn.server.callback_cache import create_callback_cache
from infodyn.server.callback_guard import guard_callbacks
from infodyn.server.connection import with_body_deadline
from infodyn.server.data_routes import create_data_routes
from infodyn.server.draft_routes import create_draft_routes
from infodyn.server.file_routes import create_file_routes
from infodyn.server.gate import HEALTH_PATH, behind_password, under_prefix
from infodyn.server.guards import Server, install_guards
from infodyn.server.log import log_to_stdout, with_request_log
from infodyn.server.policy import page_policy, send_with_pages
from infodyn.server.script_routes import configure_compression, create_script_routes
from infodyn.server.settings import Settings
from infodyn.server.share_routes import create_share_routes
from infodyn.server.single_file_route import create_single_file_route
from infodyn.server.solving.cache import ResultCache
from infodyn.server.solving.service import Solves
from infodyn.server.uploads import Uploads, can_store_uploads
from infodyn.version import __version__

# Dash's three names for the path under which browsers see the page, the most specific first.
_PREFIX_ARGUMENTS = ("requests_pathname_prefix", "url_base_pathname", "routes_pathname_prefix")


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
    return _build(name, Settings.from_environment(), allow or {}, dash_arguments)


def create_server(settings: Settings | None = None) -> Flask:
    """Build the application of `infodyn serve`; with no `settings`, from the environment."""
    log_to_stdout()
    arguments = {"assets_folder": str(assets_folder())}
    server: Flask = _build(__name__, settings or Settings.from_environment(), {}, arguments).server
    return server


def _build(
    name: str, settings: Settings, allow: Mapping[str, Sequence[str]], arguments: dict[str, Any]
) -> Dashboard:
    server = arguments.pop("server", True)
    if server is True:
        server = Server(name, static_folder=None)
    if not isinstance(server, Flask):
        raise InputError("server", "server must be a Flask application, or be left out.")
    prefixes = [prefix for key in _PREFIX_ARGUMENTS if (prefix := arguments.pop(key, None))]
    prefixes = prefixes or [settings.url_prefix]
    policy = page_policy(settings.embed_origins, allow)

    configure_compression(server)
    dashboard = Dashboard(
        name,
        page_data(settings.lessons_dir) | {"allowsEval": "'unsafe-eval'" in policy["script-src"]},
        create_callback_cache(server, settings),
        server=server,
        requests_pathname_prefix=prefixes[0],
        routes_pathname_prefix="/",
        **arguments,
    )
    _add_routes(server, dashboard, settings)
    install_guards(server)
    guard_callbacks(dashboard)
    send_with_pages(server, policy)

    application: WSGIApplication = with_body_deadline(server.wsgi_app)
    if settings.password:
        application = behind_password(application, settings.password)
    server.wsgi_app = with_request_log(under_prefix(application, prefixes[-1]))  # type: ignore[method-assign,assignment]
    return dashboard


def _add_routes(server: Flask, dashboard: Dashboard, settings: Settings) -> None:
    server.json.sort_keys = False  # type: ignore[attr-defined]
    cache = ResultCache(server, settings)
    solves = Solves(cache, settings)
    uploads = Uploads(solves)
    server.register_blueprint(create_api(solves, uploads, settings), url_prefix="/api/v1")
    server.register_blueprint(create_draft_routes(solves, settings), url_prefix="/_design")
    server.register_blueprint(create_data_routes(uploads, solves), url_prefix="/_data")
    server.register_blueprint(create_file_routes(), url_prefix="/_files")
    server.register_blueprint(create_share_routes(), url_prefix="/_share")
    server.register_blueprint(create_single_file_route(dashboard, solves), url_prefix="/_files")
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
