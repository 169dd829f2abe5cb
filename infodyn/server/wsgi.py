"""The WSGI application: the dashboard and the routes behind it."""

from flask import Flask

from infodyn.dashboard.app import create_dashboard
from infodyn.server.api import create_api
from infodyn.server.file_routes import create_file_routes
from infodyn.server.settings import Settings
from infodyn.server.share_routes import create_share_routes
from infodyn.server.solves import Solves


def create_server(settings: Settings | None = None) -> Flask:
    """Build the application; with no `settings`, from the environment."""
    settings = settings or Settings.from_environment()
    server = Flask(__name__, static_folder=None)
    server.register_blueprint(create_api(Solves(server, settings)), url_prefix="/api/v1")
    server.register_blueprint(create_file_routes(), url_prefix="/_files")
    server.register_blueprint(create_share_routes(), url_prefix="/_share")
    create_dashboard(server, lessons_dir=settings.lessons_dir)
    return server
