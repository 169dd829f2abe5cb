"""The web server. Start at `app.create_app`; `run` starts it as `infodyn serve`.

A request passes `middleware` to `api` or `routes`. Slow work goes to `jobs`, with tables through
`uploads`. `cache` stores results, and `errors` turns exceptions into responses.
"""
