"""Channels that each have a file of their own, alone or in a zip."""

import pytest

from infodyn import InputError, fit
from tests.support.known_traces import CELLS, FRAMES, RIGHT, VALUES, long, shape, wide
from tests.support.tables import after_each_answer, notes, zipped


def imaris(channel, measure="Mean"):
    rows = (
        f"{VALUES[channel, cell, frame]},Spot,{channel + 1},{frame + 1},{10**9 + cell},\n"
        for frame in range(FRAMES)
        for cell in range(CELLS)
    )
    name = f"Intensity {measure}"
    return f" \n{name}\n ====== \n{name},Category,Channel,Time,TrackID,\n" + "".join(rows)


def imaris_folder(*measures):
    positions = long("Position X,Position Y,Position Z,Time", lambda c, f: (0.5, 1.5, 2.5, f))
    files = {
        f"run_Intensity_{measure}_Ch={channel + 1}_Img=1.csv": imaris(channel, measure)
        for measure in measures
        for channel in (0, 1)
    }
    return zipped({"run_Position.csv": positions, **files})


def test_cells_of_two_files_are_paired_by_their_numbers(read):
    inputs, outputs = (
        wide("t,g488_1,g488_2,g488_3", lambda f: (f,), [0]),
        wide("t,r561_3,r561_1,r561_2", lambda f: (f,), [1]),
    )
    assert read(inputs, outputs).readings[1].tolist() == VALUES[1, [1, 2, 0]].ravel().tolist()


def test_two_zips_with_a_file_a_cell(read):
    def table(own):
        return "t,Mean\n" + "".join(f"{time},{value}\n" for time, value in enumerate(own))

    zips = (zipped({f"c{at}.csv": table(own) for at, own in enumerate(one)}) for one in VALUES)
    assert read(*zips).readings.tolist() == VALUES.reshape(2, -1).tolist()


@pytest.mark.parametrize("channels", [(None, None), ("Ch=1", "Ch=2")])
def test_a_folder_with_several_measures_of_each_channel_offers_the_means_first(read, channels):
    folder, choices = imaris_folder("Max", "Mean"), {"input": channels[0], "output": channels[1]}
    means, maxima = after_each_answer(read, folder, **choices)
    assert ("Mean_Ch=1" in means.names[0], "Max_Ch=2" in maxima.names[1]) == (True, True)
    assert means.readings.tolist() == VALUES.reshape(2, -1).tolist()


def test_a_part_of_the_files_names_tells_the_channels(read):
    traces = read(imaris_folder("Mean"), input="Ch=2", output="Ch=1")
    assert traces.readings.tolist() == VALUES[::-1].reshape(2, -1).tolist()


def test_a_file_of_one_channel_asks_for_the_other(read):
    with pytest.raises(InputError, match="give both files"):
        read(imaris(0), input=None, output=None)
    assert shape(read(imaris(0), imaris(1))) == RIGHT


def test_identical_channels_get_a_warning(read):
    traces = read(*[wide("t,c1,c2,c3", lambda f: (f,), [0])] * 2)
    assert "very same readings" in notes(traces)
    assert "very same readings" in fit(traces).warnings[0]
