"""What the dashboard has before a program adds to it."""

from infodyn.dashboard.layout import page, views_with
from infodyn.standalone.page import own_additions

VIEWS = views_with(own_additions())
PAGE = page(own_additions())
