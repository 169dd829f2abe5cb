"""The layout becomes HTML, and the modules become a few scripts with a hash in each address."""

import re

import pytest
from dash import dcc

from infodyn.dashboard.delivery.bundles import BundleError, bundles
from infodyn.dashboard.delivery.markup import markup
from infodyn.dashboard.delivery.served import served_page
from infodyn.dashboard.elements import el


def packed(folder, **modules):
    for name, source in modules.items():
        (folder / f"{name}.mjs").write_text(source, "utf-8")
    return bundles(folder)


def test_a_late_script_holds_only_what_the_first_has_not_brought(tmp_path):
    scripts = packed(
        tmp_path,
        main='import { a } from "./shared.mjs";\nimport("./late.mjs");\n',
        late='import { a as b } from "./shared.mjs";\nimport {\n  c,\n} from "./own.mjs";\n',
        shared="export const a = 1;\n",
        own="export async function c() {}\n",
        unused="export const d = 1;\n",
    )
    defined = {name: re.findall(r'define\("(\w+)', script) for name, script in scripts.items()}
    assert defined == {"main.mjs": ["main", "shared"], "late.mjs": ["late", "own"]}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("// A note.\nexport default 1;", "other.mjs, line 2: “export default 1;”"),
        ("export let count = 0;", "cannot be packed"),
        ('import * as all from "./main.mjs";', "cannot be packed"),
        ("const here = import.meta.url;", "cannot be packed"),
        ('import { a } from "./gone.mjs";', "other.mjs imports gone.mjs, which does not exist"),
        ('import { a } from "./main.mjs";', "must not import in a circle"),
    ],
)
def test_a_module_that_would_behave_differently_when_packed_is_refused(tmp_path, source, cause):
    with pytest.raises(BundleError, match=cause):
        packed(tmp_path, main='import { a } from "./other.mjs";', other=source)


def test_markup_escapes_text_and_writes_flags_as_html_does():
    box = el("input.a.b", title='"<', hidden=True, disabled=False, aria_hidden=True)
    assert markup(el("p", "x < y & z", box)) == (
        '<p>x &lt; y &amp; z<input title="&quot;&lt;" hidden aria-hidden="true" class="a b" '
        'autocomplete="off"></p>'
    )
    with pytest.raises(TypeError, match="Graph needs Dash's renderer"):
        markup(el("div", dcc.Graph()))


def test_only_a_script_that_has_changed_gets_a_new_address():
    before, after = (served_page(el("div"), {"lesson": text}, "/lab/") for text in "ab")
    (old,) = before.scripts.keys() - after.scripts.keys()
    (new,) = after.scripts.keys() - before.scripts.keys()
    assert (f'"/lab/{old}"' in before.html, f'"/lab/{new}"' in after.html) == (True, True)
    assert all(f'"/lab/{path}"' in after.scripts[new] for path in after.scripts.keys() - {new})
