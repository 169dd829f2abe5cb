"""A plugin. Once it is installed, every infodyn server has its panel."""

from typing import Any

from dash import Dash, Input, Output, hooks, html

import infodyn


@hooks.setup()  # type: ignore[untyped-decorator]
def add_memory_panel(app: Dash) -> None:
    # Dash calls this for every app in the environment.
    if not isinstance(app, infodyn.Dashboard):
        return
    app.add_panel("memory", "Memory", html.P(id="memory-text"))

    @app.callback(Output("memory-text", "children"), Input("circuit", "data"))
    def describe(circuit: dict[str, Any]) -> str:
        try:
            memory = 1 / infodyn.relaxation_rate(circuit["rates"])
        except infodyn.UndefinedError:
            return "This circuit never forgets its start."
        unit = "units of time" if circuit["unit"] == "none" else circuit["unit"]
        return f"This circuit forgets its start in about {memory:.3g} {unit}."
