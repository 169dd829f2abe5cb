"""Three known cells of twelve frames, and tables that hold them."""

import numpy as np

from infodyn.traces.data import frame_interval

RNG = np.random.default_rng(0)
CELLS, FRAMES = 3, 12
# At [channel, cell, frame]. They drift, so that neighbours in time are alike.
VALUES = (500 + np.cumsum(RNG.normal(0, 30, (2, CELLS, FRAMES)), axis=2)).round(1)
UNEVEN = np.cumsum(RNG.uniform(1, 9, FRAMES)).round(2)


def long(header, keys, cells=CELLS):
    """Return a table with a row a frame. `keys` gives the fields before a and b."""
    rows = [
        ",".join(map(str, [*keys(cell, frame), *VALUES[:, cell, frame]]))
        for cell in range(cells)
        for frame in range(FRAMES)
    ]
    return "\n".join([f"{header},a,b", *rows])


def wide(header, keys, channels=(0, 1)):
    """Return a table with a column a cell. `keys` gives the fields before them."""
    rows = [
        ",".join(map(str, [*keys(frame), *VALUES[channels, :, frame].ravel()]))
        for frame in range(FRAMES)
    ]
    return "\n".join([header, *rows])


def both(header, keys):
    return [wide(header, keys, [channel]) for channel in (0, 1)]


def shape(traces):
    return traces.cells, traces.frames, round(frame_interval(traces), 2)


RIGHT, AS_ONE_CELL = (CELLS, CELLS * FRAMES, 1), (1, CELLS * FRAMES, 1)
