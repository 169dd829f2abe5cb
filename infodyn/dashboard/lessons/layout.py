"""The catalogue of lessons, and the pane that one runs in. The page fills both."""

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, el


def lessons_view() -> Component:
    """Build the catalogue."""
    return el(
        "div.catalogue",
        el("h2", "Lessons"),
        el(
            "p.catalogue-lead",
            "Predict what the circuit will do, watch it happen, then meet a challenge with the "
            "sliders. Start with the first: it assumes nothing but probability.",
        ),
        el("section.lesson-faults", el("h3", "Not loaded"), el("ul"), id="lesson-faults"),
        el("ol.lesson-cards", id="lesson-cards"),
    )


def lesson_pane() -> Component:
    """Build the pane that stands beside the live controls."""
    return el(
        "aside.lesson",
        el(
            "div.lesson-head",
            el("h2", id="lesson-title"),
            button("lesson-close", "×", "lesson-close", aria_label="Close the lesson"),
        ),
        el("nav.lesson-steps", id="lesson-steps", aria_label="Steps"),
        el("div.lesson-body", id="lesson-body", tabIndex=0),
        el(
            "div.lesson-foot",
            button("lesson-back", "Back"),
            button("lesson-restart", "Restart step"),
            button("lesson-next", "Next"),
        ),
        id="lesson",
        hidden=True,
        aria_label="Lesson",
    )
