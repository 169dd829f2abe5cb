"""The Dash application, with the two methods that extend the page."""

from infodyn.dashboard.additions import AddedPanel, AddedView, Addition, Layout
from infodyn.dashboard.delivery.prerendered import PrerenderedDash
from infodyn.dashboard.name_checks import check_addition


class Dashboard(PrerenderedDash):
    """A `dash.Dash` that shows infodyn's page. `create_app` makes one.

    Its callbacks meet the page through the ``data`` of three kinds of store.

    ``circuit``
        A dict of ``model``, ``tau``, ``unit``, ``rates`` (all eight, by name), ``start`` (how it
        was chosen) and ``p0`` (the four probabilities in force, or None if there are none). It
        changes when a drag ends.
    ``circuit:NAME``
        The same for the panel or view NAME. It changes only while that is shown.
    ``set-circuit``
        Write any of those keys to change the page, as one step of Undo.

    Examples
    --------
    >>> import dash
    >>> isinstance(infodyn.create_app(), dash.Dash)
    True
    """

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
        self._check_and_add(AddedPanel(name, title, layout, live, view, caption))

    def add_view(
        self, name: str, title: str, layout: Layout, *, description: str = "", live: bool = False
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
        self._check_and_add(AddedView(name, title, layout, live, description))

    def _check_and_add(self, addition: Addition) -> None:
        check_addition(addition, self.additions, [self._root, self.layout])
        self._add(addition)
