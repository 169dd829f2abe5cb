"""Known traces, written with a random layout, header, index, time format and encoding."""

import csv
import datetime
import io
from dataclasses import dataclass

import numpy as np

from tests.support.tables import workbook, zipped

START = datetime.datetime(2026, 3, 4, 22, 40)
NAMES = [("GFP", "RFP"), ("ERK", "AKT"), ("W1 Avg", "W2 Avg"), ("Grün", "Rot"), ("CH1", "CH2")]
CELL_HEADINGS = ["cell", "TRACK_ID", "Cell ID", "particle", "individual"]
TIME_HEADINGS = ["time", "Time (s)", "t", "Metadata_Time", "elapsed", "Uhr"]
# Each writes so many seconds.
TIME_FORMATS = {
    "number": lambda seconds: seconds,
    "unit": lambda seconds: f"{seconds} sec",
    "clock": lambda seconds: f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}",
    "python": lambda seconds: str(datetime.timedelta(seconds=seconds)),
    "iso": lambda seconds: (START + datetime.timedelta(seconds=seconds)).isoformat(),
    "local": lambda seconds: f"{START + datetime.timedelta(seconds=seconds):%d.%m.%Y %H:%M:%S}",
}
PREAMBLES = [
    [],
    [["Experiment 12"], []],
    [["Exposure", 100], ["Operator", "lab"]],
    [["# saved at noon"]],
]
SAVINGS = [
    (",", "."),
    (";", ","),
    (";", "."),
    ("\t", "."),
    ("\t", ","),
    ("|", "."),
    (" ", "."),
    None,
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


@dataclass
class Written:
    """`readings` is at [channel, cell, frame]. `about` names the random choices."""

    readings: np.ndarray
    seconds: list
    files: list
    arguments: dict
    about: dict


class Writer:
    def __init__(self, seed):
        self.rng, self.about = np.random.default_rng(seed), {"seed": seed}
        cells, frames = int(self.rng.integers(2, 7)), int(self.rng.integers(12, 32))
        is_on = np.cumsum(self.rng.random((2, cells, frames)) < 0.15, axis=2) % 2
        self.readings = (self.rng.normal(400 + 500 * is_on, 60)).round(2)
        self.seconds = [frame * self.choose("step", [5, 300, 7200]) for frame in range(frames)]
        self.times = list(map(TIME_FORMATS[self.choose("time", TIME_FORMATS)], self.seconds))
        self.names, self.time = self.choose("names", NAMES), self.choose("clock", TIME_HEADINGS)
        self.cell = self.choose("cell", CELL_HEADINGS)
        style = self.choose("ids", ["{}", "cell{}", "A{}"])
        self.ids = [style.format(number) for number in range(1, cells + 1)]

    def choose(self, what, options):
        return self.about.setdefault(what, list(options)[self.rng.integers(len(options))])

    def frames(self):
        cells, frames = self.readings.shape[1:]
        pairs = [(cell, frame) for cell in range(cells) for frame in range(frames)]
        order = self.choose("order", ["by cell", "by time", "shuffled"])
        if order == "shuffled":
            return self.rng.permutation(pairs).tolist()
        return pairs if order == "by cell" else sorted(pairs, key=lambda pair: pair[1])

    def a_row_a_frame(self):
        rows = [[self.ids[c], self.times[f], *self.readings[:, c, f]] for c, f in self.frames()]
        table = [[self.cell, self.time, *self.names], *rows]
        order = self.rng.permutation(4)
        return [self.indexed([[row[at] for at in order] for row in table])]

    def a_row_a_reading(self):
        rows = [
            [self.ids[c], self.times[f], name, self.readings[channel, c, f]]
            for c, f in self.frames()
            for channel, name in enumerate(self.names)
        ]
        return [self.indexed([[self.cell, self.time, "channel", "value"], *rows])]

    def a_long_table_a_channel(self):
        return [
            self.indexed(
                [
                    [self.cell, self.time, "mean"],
                    *([self.ids[c], self.times[f], own[c, f]] for c, f in self.frames()),
                ]
            )
            for own in self.readings
        ]

    def side_by_side(self):
        pairs = [(channel, cell) for channel in (0, 1) for cell in range(len(self.ids))]
        if self.choose("interleaved", [True, False]):
            pairs.sort(key=lambda pair: pair[1])
        rows = [
            [time, *(self.readings[*pair, at] for pair in pairs)]
            for at, time in enumerate(self.times)
        ]
        names, ids = (
            [self.names[channel] for channel, _ in pairs],
            [self.ids[cell] for _, cell in pairs],
        )
        header = self.choose("header", ["{name}_{id}", "{id} {name}", "{name}", "two rows"])
        if header == "two rows":
            return [[["channel", *names], ["cell", *ids], [self.time, *[""] * len(ids)], *rows]]
        labels = [header.format(name=name, id=one) for name, one in zip(names, ids, strict=True)]
        return [self.indexed([[self.time, *labels], *rows])]

    def a_row_a_cell(self):
        labels = [f"{name}_{seconds}" for name in self.names for seconds in self.seconds]
        rows = [[one, *self.readings[:, at].ravel()] for at, one in enumerate(self.ids)]
        return [self.indexed([["ID", *labels], *rows])]

    def cells_in_columns(self):
        return [
            self.indexed(
                [
                    [self.time, *self.ids],
                    *([time, *own[:, at]] for at, time in enumerate(self.times)),
                ]
            )
            for own in self.readings
        ]

    def cells_in_rows(self):
        return [
            [["cell", *self.times], *([one, *own[at]] for at, one in enumerate(self.ids))]
            for own in self.readings
        ]

    def a_table_a_cell(self):
        return [
            self.indexed(
                [
                    [self.time, *self.names],
                    *([time, *own[:, at]] for at, time in enumerate(self.times)),
                ]
            )
            for own in self.readings.transpose(1, 0, 2)
        ]

    def indexed(self, table):
        index, (header, *rows) = self.choose("index", [None, "pandas", "R"]), table
        if index is None:
            return table
        rows = [[str(at + 1) if index == "R" else at, *row] for at, row in enumerate(rows)]
        return [header if index == "R" else ["", *header], *rows]

    def saved(self, table):
        table = [*self.choose("preamble", PREAMBLES), *table]
        saving = self.choose("saving", SAVINGS)
        if saving is None and self.about["layout"] != "a_table_a_cell":
            return workbook(Run=table)
        (separator, decimal), text = saving or SAVINGS[0], io.StringIO()
        is_quoted = separator == " " or self.about.get("index") == "R"
        for row in table:
            texts = [
                str(one).replace(".", decimal) if isinstance(one, float) else str(one)
                for one in row
            ]
            if is_quoted and row[:1] != ["# saved at noon"]:
                quoted = [
                    f'"{text}"' if isinstance(one, str) else text
                    for one, text in zip(row, texts, strict=True)
                ]
                text.write(separator.join(quoted) + "\n")
            else:
                csv.writer(text, delimiter=separator, lineterminator="\n").writerow(texts)
        ended = text.getvalue().replace("\n", self.choose("end", ["\n", "\r\n"]))
        return ended.encode(self.choose("encoding", ENCODINGS))


LAYOUTS = [
    "a_row_a_frame",
    "a_row_a_reading",
    "a_long_table_a_channel",
    "side_by_side",
    "a_row_a_cell",
    "cells_in_columns",
    "cells_in_rows",
    "a_table_a_cell",
]


def written(seed):
    writer = Writer(seed)
    layout = writer.choose("layout", LAYOUTS)
    files = [writer.saved(table) for table in getattr(writer, layout)()]
    if layout == "a_table_a_cell":
        files = [zipped({f"trace{number}.csv": file for number, file in enumerate(files)})]
    arguments = dict(zip(("input", "output"), writer.names, strict=True))
    return Written(writer.readings, writer.seconds, files, arguments, writer.about)
