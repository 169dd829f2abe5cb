"""What the dashboard has before a program adds to it."""

from infodyn.dashboard.layout import views_with

VIEWS = views_with(())
