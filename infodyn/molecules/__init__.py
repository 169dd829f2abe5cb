"""The Molecules view, a Dash plugin: what a product of x, or a chain of relays, tells about z.

It uses only infodyn's public interface, so a copy of this package works as a plugin of your own.
`view` has the layout and the callbacks, `analysis` the numbers, and `figures` draws and words them.
"""

from .view import add_layout, plug

__all__ = ["add_layout", "plug"]
