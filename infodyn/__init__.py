"""How much a two-gene circuit's delayed output tells about its earlier input.

Start with `Rates`, `information` and `optimize`. The examples assume ``import infodyn``.
The names in `__all__` are the public interface. Everything in the subpackages may change.
"""

import lazy_loader

from infodyn.version import __version__ as __version__

# Each name is imported when it is first used. So a program loads the web stack only if it asks for
# the dashboard, and the command is ready for Ctrl-C before NumPy loads.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
