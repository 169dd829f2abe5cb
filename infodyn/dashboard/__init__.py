"""The Dash application and its page. Start at `app.Dashboard`.

`layout` assembles the views, one module or package each, and `prerender` writes them as HTML.
`page_data` is what the scripts in `assets/js` are given. `extensible` has the types of the views
that are written in Python, of which `landscape` is one.
"""
