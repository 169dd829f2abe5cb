"""The catalogue of lessons, and the pane that one runs in. The page fills both."""

from dash.development.base_component import Component

from infodyn.dashboard.components import button, dialog, el, menu


def lessons_view() -> Component:
    """Build the catalogue."""
    return el(
        "div.catalogue",
        el(
            "div.catalogue-head",
            el("h2", "Lessons"),
            button("hand-in", "Hand in"),
            menu(
                "clear-menu",
                "Clear answers",
                el("p.hint", "This browser keeps your answers. Clearing cannot be undone."),
                button("clear-answers", "Clear all my answers"),
            ),
        ),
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
            button("lesson-hand-in", "Hand in"),
            button("lesson-close", "×", "close", aria_label="Close the lesson"),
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


def hand_in_dialog() -> Component:
    """Build the dialog that shows a student's answers, to print or download."""
    name = el("input", type="text", id="hand-in-name", autoComplete="name", maxLength=80)
    return dialog(
        "hand-in",
        "Hand in",
        el(
            "div.hand-in-actions",
            el("label", el("span.hint", "Your name"), name),
            button("hand-in-print", "Print"),
            button("hand-in-download", "Download", "primary"),
        ),
        el(
            "p.warning",
            "This browser will not keep your answers. Hand them in before you close the page.",
            id="hand-in-unsaved",
        ),
        el("div", id="hand-in-sheet", tabIndex=0, role="group", aria_label="Your answers"),
        el("p.hint", "Nothing is sent anywhere. Give your teacher the file or the printout."),
    )
