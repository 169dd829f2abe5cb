"""Read the lessons as the page gets them, and hand their circuits to the library."""

from pathlib import Path

import infodyn
from infodyn.dashboard.lessons.loader import lessons_data

SAMPLE = Path(__file__).parents[1] / "dashboard/version-1.md"
LESSONS = {lesson["name"]: lesson for lesson in lessons_data(None)["all"]}


class Circuit:
    def __init__(self, scene):
        state = scene["state"]
        self.model, self.tau, start = state["model"], state["tau"], state["start"]
        self.rates = infodyn.Rates.from_array(state["rates"])
        self.p0 = None if start == "stationary" else start
        if start == "best":
            self.p0 = infodyn.best_start(self.rates, self.tau)

    @property
    def bits(self):
        return infodyn.rescaled_information(self.rates, self.tau, self.p0)

    def at(self, t):
        return infodyn.information(self.rates, t, self.p0)


def words(nodes):
    return "".join(node if isinstance(node, str) else words(node["children"]) for node in nodes)
