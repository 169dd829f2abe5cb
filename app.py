"""`python app.py` starts the dashboard; a WSGI server can load `app:server`."""

if __name__ == "__main__":
    from infodyn.cli import main

    raise SystemExit(main())

from infodyn.server.wsgi import create_server

server = create_server()
