"""Guided lessons, read from Markdown files. docs/lessons.md has the format."""

from infodyn.dashboard.lessons.layout import hand_in_dialog, lesson_pane, lessons_view
from infodyn.dashboard.lessons.shelf import lessons_data

__all__ = ["hand_in_dialog", "lesson_pane", "lessons_data", "lessons_view"]
