"""Which tests are thorough: `make test` leaves them out, and `make test-all` runs them."""

from pathlib import Path

import pytest

TESTS = Path(__file__).parent
# Whole folders and files. A single test has the mark itself.
THOROUGH = [
    # Other engines, deployment, installs and notebooks, which need more programs.
    "engines",
    "deployment",
    "server/test_windows.py",
    "browser/test_deployed.py",
    "browser/test_examples.py",
    "browser/test_installed.py",
    "browser/test_notebook.py",
    # The page elsewhere than in a plain tab, and on a network that fails.
    "browser/test_arrival.py",
    "browser/test_data_state.py",
    "browser/test_extending.py",
    "browser/test_forced_colors.py",
    "browser/test_print.py",
    "browser/test_python_views.py",
    "browser/test_sandbox.py",
    "browser/test_server_trouble.py",
    "browser/test_single_file.py",
    "browser/test_startup.py",
    # What cuts across the views, each of which has its own tests among the everyday ones.
    "browser/test_access.py",
    "browser/test_answers.py",
    "browser/test_dragging.py",
    "browser/test_explanation.py",
    "browser/test_export.py",
    "browser/test_glyphs.py",
    "browser/test_interplay.py",
    "browser/test_lesson_layout.py",
    "browser/test_lesson_slips.py",
    "browser/test_room.py",
    "browser/test_settings_stay.py",
    "browser/test_text_fits.py",
    "browser/test_units.py",
]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    paths = [(TESTS / name).resolve(strict=True) for name in THOROUGH]
    for item in items:
        if any(item.path.resolve().is_relative_to(path) for path in paths):
            item.add_marker(pytest.mark.thorough)
