"""A user's steps in the Data view."""

from playwright.sync_api import expect

_DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def drop(app, name, text):
    app.page.evaluate(_DROP, [name, text])


def wait_for(app, state):
    expect(app("#data")).to_have_attribute("data-state", state, timeout=60_000)


def choose(app, field, label):
    app(f'[data-field="{field}"] button').click()
    app.page.get_by_role("option", name=label, exact=True).click()
