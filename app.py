"""The dashboard as a Dash app. `python app.py` runs it, and a WSGI server can load `app:server`.

Add your own panels, views and callbacks here; docs/extending.md shows how.
"""

import infodyn

app = infodyn.create_app()
server = app.server

if __name__ == "__main__":
    from infodyn.cli import main

    # This takes the flags of `infodyn serve`. For Dash's dev tools, call app.run(debug=True).
    raise SystemExit(main(server=server))
