"""plotly.js, from the installed plotly package, without the kinds of trace that we never draw.

The package has only the full script, of which maps, 3D and WebGL are three quarters. Plotly's own
way to a smaller one needs Node.js. But the script is a list of modules, of which the last registers
each kind of trace. So it is enough to shorten that one, and keep the modules that it still reaches.
"""

import re
from functools import cache

from plotly.offline import get_plotlyjs

# Scatter traces are part of Plotly's core.
TRACE_TYPES = ("bar",)
# The patterns below rely on the names that the minifier chose in this version. Any other is sent
# whole. After moving the pin of plotly, update the version and the patterns.
TESTED_VERSION = "4.1.1"

_PARTS = re.compile(
    r"(?P<licence>/\*.*?\*/\n).*?\(\) => \{\n"
    r"(?P<modules>.*)"
    r"(?P<start>return [\w$]+\(\);\}\)\(\);\n)"
    r"(?P<notices>.*)window\.Plotly = Plotly;",
    re.DOTALL,
)
# A CommonJS module is `var name=W(…)`, and an ES module ends in `name=Ea(…)`. A call imports it.
_MODULE_START = re.compile(r"(?=var [\w$]+=W\(\(?[\w$,]*\)?=>\{)")
_DEFINITION = re.compile(r"(?:var |,)([\w$]+)=(?:W|Ea)\(")
_IMPORT = re.compile(r"(?<![\w$.])([\w$]+)\(\)")
_REGISTERED = re.compile(r"(?<=\.register\(\[)[^\]]*")


@cache
def plotly_script() -> str:
    """Return the script that defines `window.Plotly`."""
    return shortened(get_plotlyjs())


def shortened(script: str) -> str:
    """Return the core and `TRACE_TYPES`, with all licence notices; or another version as it is."""
    is_tested = f"* plotly.js v{TESTED_VERSION}\n" in script[:100]
    parts = _PARTS.match(script) if is_tested else None
    if parts is None:
        return script
    helpers, *modules, last = _MODULE_START.split(parts["modules"])
    by_name = {name: module for module in modules for name in _DEFINITION.findall(module)}

    def only_used_traces(registered: re.Match[str]) -> str:
        names = _IMPORT.findall(registered[0])
        return ",".join(f"{name}()" for name in names if _is_used_trace(name, by_name))

    last = _REGISTERED.sub(only_used_traces, last)
    needed = _reached_from(last, by_name)
    kept = "".join(module for module in modules if module in needed)
    note = f"/* Shortened by infodyn to these traces: scatter, {', '.join(TRACE_TYPES)}. */\n"
    return parts["licence"] + note + helpers + kept + last + parts["start"] + parts["notices"]


def _is_used_trace(name: str, by_name: dict[str, str]) -> bool:
    """A registered module only re-exports another, and that one has the name of the trace."""
    description = by_name[_IMPORT.findall(by_name[name])[0]]
    return any(f'moduleType:"trace",name:"{kind}"' in description for kind in TRACE_TYPES)


def _reached_from(code: str, by_name: dict[str, str]) -> set[str]:
    """Return the modules that `code` imports, directly or through others."""
    reached: set[str] = set()
    unread = [code]
    while unread:
        imported = {by_name[name] for name in _IMPORT.findall(unread.pop()) if name in by_name}
        unread += imported - reached
        reached |= imported
    return reached
