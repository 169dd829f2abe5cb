"""What the dashboard has before a program adds to it."""

from infodyn.dashboard.layout import all_views, page_layout
from infodyn.dashboard.standalone import builtin_additions

VIEWS = all_views(builtin_additions())
PAGE = page_layout(builtin_additions())
