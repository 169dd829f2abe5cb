"""Where the page's scripts and style sheets are."""

from pathlib import Path

# What `npm run build` makes of the modules beside it.
BUNDLE = "js/main.min.js"


def assets_folder() -> Path:
    """Return the assets: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[2]
    for folder in (package / "assets", package.parent / "assets"):
        if (folder / BUNDLE).is_file():
            return folder
    raise FileNotFoundError(f"The assets folder is missing from {package}; reinstall infodyn.")


def read_beside(name: str) -> str:
    """Return the text of a file in this folder."""
    return Path(__file__).with_name(name).read_text("utf-8")
