"""Use the dashboard as a person does."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

import infodyn
from infodyn.circuit.network import RATE_NAMES

# The state is the running page's. Any other module is loaded from its source, a second time.
_IMPORT = """(name) => name === "state/store" ? infodyn : import(`./assets/js/${name}.mjs`)"""
_NEXT_DRAWING = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  await frame();
  await frame();
}"""

expect.set_options(timeout=20_000)


def shared_context(browser, site, **options):
    """An idle tab keeps the site's process, with plotly.js compiled, which halves each visit."""
    context = browser.new_context(**options)
    context.set_default_timeout(20_000)
    context.new_page().goto(f"{site}healthz")
    return context


class Driver:
    def __init__(self, page, site):
        self.page, self.site = page, site
        self.errors, self.requests = [], []
        self.expected_errors = ()
        page.on("console", lambda note: note.type == "error" and self.errors.append(note.text))
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("request", lambda request: self.requests.append(request.url))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.page.close()
        errors = [e for e in self.errors if not any(x in e for x in self.expected_errors)]
        assert not errors, errors
        foreign = [
            url for url in self.requests if not url.startswith((self.site, "blob:", "data:"))
        ]
        assert not foreign, foreign

    def open(self, query=""):
        self.page.goto(self.site + query)
        self.page.wait_for_selector(".page.ready")
        return self.settle()

    def settle(self):
        self.page.evaluate(_NEXT_DRAWING)
        return self

    def __call__(self, selector):
        return self.page.locator(selector)

    def call(self, module, expression, argument=None):
        """Evaluate `expression` with the page's own `module` as m, and `argument` as arg."""
        script = (
            f"async ([name, arg]) => {{ const m = await ({_IMPORT})(name); return {expression}; }}"
        )
        return self.page.evaluate(script, [module, argument])

    def click(self, selector):
        self(selector).click()
        self.settle()

    def choose(self, group, value):
        self.click(f'#{group} input[value="{value}"]')

    def type(self, control, text):
        box = self(f"#{control} input[type=text], input#{control}")
        box.click()
        box.fill(text)
        box.press("Enter")
        self.settle()

    def drag(self, slider, fraction, release=True):
        track = self(f"#{slider}").get_by_role("slider")
        track.scroll_into_view_if_needed()
        box = track.bounding_box()
        held = track.evaluate("track => track.value / track.max")
        y = box["y"] + box["height"] / 2
        self.page.mouse.move(box["x"] + 7 + (box["width"] - 14) * held, y)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + box["width"] * fraction, y, steps=6)
        if release:
            self.page.mouse.up()
        self.settle()

    def touch(self, points):
        """Put a finger on the first of `points`, move it through the others, and lift it."""
        session = self.page.context.new_cdp_session(self.page)
        for index, (x, y) in enumerate(points):
            event = {"type": "touchMove" if index else "touchStart"}
            session.send("Input.dispatchTouchEvent", {**event, "touchPoints": [{"x": x, "y": y}]})
            self.settle()
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def go(self, entries):
        """Go back or forward in the browser's history."""
        self.page.evaluate(
            "by => new Promise(done => { onpopstate = () => done(); history.go(by); })", entries
        )
        return self.settle()

    @property
    def bits(self):
        value = self("#bits").get_attribute("data-value")
        return float(value) if value else None

    @property
    def notices(self):
        return self("#notices").inner_text()

    @property
    def link(self):
        """The fields of the address bar, once it has caught up."""
        self.page.wait_for_timeout(200)
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    @property
    def circuit(self):
        """The rates, τ and p0 of the address bar, as arguments for the library."""
        link = self.link
        rates = infodyn.Rates(**{name: float(link.get(name, 0)) for name in RATE_NAMES})
        tau, p0 = float(link["tau"]), link.get("p0")
        if p0 == "best":
            return rates, tau, infodyn.best_start(rates, tau)
        return rates, tau, p0 and [float(p) for p in p0.split(",")]

    def trace(self, plot, name):
        traces = self(f"#plot-{plot} .js-plotly-plot").evaluate("graph => graph.data")
        return next(trace for trace in traces if trace.get("name") == name)
