"""The two methods that extend the page. They need no Dash app, so the single file has them too."""

from collections.abc import Sequence

from infodyn.dashboard.additions import AddedPanel, AddedView, Addition, Layout
from infodyn.dashboard.name_checks import check_addition


class Extensible:
    """Collects the panels and views that are written in Python, in `additions`."""

    additions: tuple[Addition, ...] = ()

    def add_panel(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        caption: str = "",
        view: str = "explore",
        live: bool = False,
    ) -> None:
        """Add a panel below those of a view. It can be chosen under Display, and by ``panels=``.

        Parameters
        ----------
        name : str
            Its name in links, such as ``"output"``.
        title : str
            Its heading.
        layout : Dash component, str or list of those
            Its content.
        caption : str, optional
            A line below it. A callback can change it, as ``Output("caption-NAME", "children")``.
        view : str, optional
            ``"explore"``, or the name of an added view.
        live : bool, optional
            Whether the store ``circuit:NAME`` also changes a few times a second during a drag.

        Raises
        ------
        InputError
            If the name, or an id in `layout`, is taken.

        Examples
        --------
        >>> from dash import Input, Output, html
        >>> app = infodyn.create_app()
        >>> app.add_panel("speed", "Relaxation", html.P(id="speed-text"))
        >>> @app.callback(Output("speed-text", "children"), Input("circuit", "data"))
        ... def describe(circuit):
        ...     return f"λ = {infodyn.relaxation_rate(circuit['rates']):.3g}"
        """
        self._add(AddedPanel(name, title, layout, live, view, caption))

    def add_view(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        description: str = "",
        live: bool = False,
        in_link: Sequence[str] = (),
    ) -> None:
        """Add a view, with a tab and the sliders beside it. ``?view=NAME`` opens it.

        Parameters
        ----------
        name : str
            Its name in links, such as ``"sweep"``.
        title : str
            The text of its tab.
        layout : Dash component, str or list of those
            Its content. If panels are added to the view, this is the bar above them.
        description : str, optional
            Its line in Help.
        live : bool, optional
            Whether the store ``circuit:NAME`` also changes a few times a second during a drag.
        in_link : sequence of str, optional
            The ids of dropdowns and radio items in `layout` whose value stands in the page's link.
            Each id is the key there, and must be in lower case and start with ``NAME-``.

        Raises
        ------
        InputError
            If the name, or an id in `layout`, is taken.

        Examples
        --------
        >>> from dash import dcc
        >>> app = infodyn.create_app()
        >>> app.add_view("notes", "Notes", dcc.Markdown("Try **u_m = 0.17**."))
        """
        self._add(AddedView(name, title, layout, live, description, in_link))

    def _add(self, addition: Addition, dash_layout: object = None) -> None:
        check_addition(addition, self.additions, dash_layout)
        self.additions += (addition,)
