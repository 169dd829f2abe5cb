"""Serving the dashboard: settings, the cache of solves, the HTTP routes and the process."""
