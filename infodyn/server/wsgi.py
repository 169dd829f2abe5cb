"""The WSGI application: the dashboard, the routes behind it, and the layers before it."""

from typing import Any

from flask import Flask

from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.delivery.document import inline_script_hashes
from infodyn.server.api.routes import create_api
from infodyn.server.data_routes import create_data_routes
from infodyn.server.draft_routes import create_draft_routes
from infodyn.server.file_routes import create_file_routes
from infodyn.server.gate import HEALTH_PATH, behind_password, under_prefix
from infodyn.server.guards import Server, install_guards, page_headers
from infodyn.server.log import log_to_stdout, with_request_log
from infodyn.server.settings import Settings
from infodyn.server.share_routes import create_share_routes
from infodyn.server.single_file_route import create_single_file_route
from infodyn.server.solving.cache import ResultCache
from infodyn.server.solving.service import Solves
from infodyn.server.static import page_files, with_files
from infodyn.server.uploads import Uploads
from infodyn.version import __version__


def create_server(settings: Settings | None = None) -> Flask:
    """Build the application; with no `settings`, from the environment."""
    log_to_stdout()
    settings = settings or Settings.from_environment()
    server = Server(__name__, static_folder=None)
    server.json.sort_keys = False  # type: ignore[attr-defined]
    cache = ResultCache(server, settings)
    solves = Solves(cache, settings)
    uploads = Uploads(solves)
    server.register_blueprint(create_api(solves, uploads, settings), url_prefix="/api/v1")
    server.register_blueprint(create_draft_routes(solves, settings), url_prefix="/_design")
    server.register_blueprint(create_data_routes(uploads), url_prefix="/_data")
    server.register_blueprint(create_file_routes(), url_prefix="/_files")
    server.register_blueprint(create_share_routes(), url_prefix="/_share")

    @server.get(HEALTH_PATH)
    def health() -> dict[str, Any]:
        # Without its cache the server is slower but right, so that is no reason to restart it.
        state = cache.state()
        return {
            "status": "ok" if state == "ok" else "degraded",
            "version": __version__,
            "cache": {"backend": cache.backend, "state": state},
        }

    dashboard = Dashboard(server, settings.url_prefix, settings.lessons_dir)
    server.register_blueprint(create_single_file_route(dashboard, solves), url_prefix="/_files")
    install_guards(server)
    headers = page_headers(inline_script_hashes(), settings.embed_origins)
    application = with_files(server.wsgi_app, page_files(dashboard.served, headers))
    if settings.password:
        application = behind_password(application, settings.password)
    server.wsgi_app = with_request_log(under_prefix(application, settings.url_prefix))  # type: ignore[method-assign,assignment]
    return server
