"""What the dashboard has before a program adds to it."""

from infodyn.dashboard.layout import all_views, page_layout
from infodyn.standalone.page import own_additions

VIEWS = all_views(own_additions())
PAGE = page_layout(own_additions())
