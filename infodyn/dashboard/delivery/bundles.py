"""Packs the ES modules of `assets/js` into a few plain scripts, with no Node.js.

Each module becomes a function that `loader.js` runs once, when it is first imported. That is the
same as a browser's own import, as long as the modules keep to these forms and import in no circle:

    import { a, b as c } from "./x.mjs";
    import("./x.mjs")
    export function, export async function, export class, export const name

Any other form is refused, with its file and line.
"""

import posixpath
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

MAIN = "main.mjs"

# Only comments on lines of their own, since a "//" within a line may be part of a string.
_COMMENT = re.compile(r"^ *(?://.*|/\*(?:[^*]|\*(?!/))*\*/)$", re.MULTILINE)
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[^"]+)";', re.MULTILINE)
_LATE_IMPORT = re.compile(r'\bimport\("(\.[^"]+)"\)')
_EXPORT = re.compile(r"^export ((?:async )?function\*? |class |const )([\w$]+)", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*|.*\bimport(?:\(|\.meta).*", re.MULTILINE)


class BundleError(Exception):
    """A module cannot be packed."""


class _Module(NamedTuple):
    definition: str
    imports: list[str]
    late_imports: list[str]


def bundles(folder: Path) -> dict[str, str]:
    """Return a script for `MAIN`, and one for each module that is loaded by `import()`.

    A script defines its module and all that it imports, except what `MAIN` has brought already.
    """
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.mjs"))
    modules = {name: _packed(name, (folder / name).read_text("utf-8")) for name in names}
    _check_imports(modules)
    in_main = _with_imports(MAIN, modules)
    late = {name for module in modules.values() for name in module.late_imports} - in_main
    contents = {MAIN: in_main} | {
        name: _with_imports(name, modules) - in_main for name in sorted(late)
    }
    return {
        entry: "".join(modules[name].definition for name in sorted(members))
        for entry, members in contents.items()
    }


def _packed(name: str, source: str) -> _Module:
    def resolved(relative: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))

    def as_constants(found: re.Match[str]) -> str:
        names = found[1].replace(" as ", ": ")
        return f'const {names} = infodynLoader.require("{resolved(found[2])}");'

    # Line breaks stay, so that a module's lines can still be counted from its first.
    code = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source)
    imports = [resolved(relative) for _, relative in _IMPORT.findall(code)]
    late_imports = [resolved(relative) for relative in _LATE_IMPORT.findall(code)]
    exports = [exported for _, exported in _EXPORT.findall(code)]
    code = _EXPORT.sub(r"\1\2", _IMPORT.sub(as_constants, code))
    code = _LATE_IMPORT.sub(lambda found: f'infodynLoader.load("{resolved(found[1])}")', code)
    if other := _OTHER_FORM.search(code):
        line = code.count("\n", 0, other.start()) + 1
        raise BundleError(
            f"{name}, line {line}: “{other[0].strip()}” cannot be packed. "
            "Use a form that infodyn/dashboard/delivery/bundles.py lists."
        )
    definition = (
        f'infodynLoader.define("{name}", () => {{ "use strict"; {code}'
        f"\nreturn {{ {', '.join(exports)} }};\n}});\n"
    )
    return _Module(definition, imports, late_imports)


def _check_imports(modules: dict[str, _Module]) -> None:
    for name, module in modules.items():
        for imported in (*module.imports, *module.late_imports):
            if imported not in modules:
                raise BundleError(f"{name} imports {imported}, which does not exist.")
    try:
        TopologicalSorter({name: module.imports for name, module in modules.items()}).prepare()
    except CycleError as error:
        circle = " imports ".join(reversed(error.args[1]))
        raise BundleError(f"Modules must not import in a circle: {circle}.") from None


def _with_imports(entry: str, modules: dict[str, _Module]) -> set[str]:
    reached, waiting = set(), [entry]
    while waiting:
        if (name := waiting.pop()) not in reached:
            reached.add(name)
            waiting += modules[name].imports
    return reached
