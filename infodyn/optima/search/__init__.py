"""How the best circuit is found. Start reading at `pipeline`; docs/optimizer.md has the method.

`problem` and `space` say what is maximized, and over what. Each phase has a folder.
`draft_climbs` is the quick stand-in for the whole search, which Design shows while it waits.
"""
