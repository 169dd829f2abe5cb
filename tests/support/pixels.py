"""Look at what the browser paints."""

import io

import numpy as np
from PIL import Image


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def look(locator):
    return pixels(locator.screenshot())


def differing(one, other):
    """Which pixels differ plainly."""
    return np.abs(one - other).max(axis=-1) > 80
