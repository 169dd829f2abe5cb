"""Markdown as a tree of plain nodes: text, or `{"tag", "children", "attributes"}`. Never HTML."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from infodyn.circuit.validation import brief
from infodyn.dashboard.lessons.faults import LessonError, at_line

Node = str | dict[str, Any]

_MAX_DEPTH = 16
_OTHER_SCHEME = re.compile(r"(?!https?://)[^/?#]*:", re.IGNORECASE)


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Let every link through, so that `_attributes` can name a bad one."""
        return True


def tokenize(source: str) -> list[Token]:
    """Return the blocks of CommonMark with tables, in which raw HTML is text."""
    return _Markdown("commonmark", {"html": False}).enable("table").parse(source)


def line_of(token: Token) -> int:
    """Return the line that a block starts on."""
    return token.map[0] + 1 if token.map else 0


def to_nodes(tokens: Iterable[Token], fill: Callable[[str], str]) -> list[Node]:
    """Return the tree of `tokens`. Text outside code passes through `fill`."""
    stack: list[list[Node]] = [[]]
    for line, token in _flattened(tokens):
        with at_line(line):
            if token.nesting == 1:
                tag = "h4" if token.type == "heading_open" else token.tag
                children: list[Node] = []
                stack[-1].append(_node(tag, children, **_attributes(token)))
                stack.append(children)
                if len(stack) > _MAX_DEPTH:
                    raise LessonError("The text is nested too deeply.")
            elif token.nesting == -1:
                stack.pop()
            else:
                stack[-1].append(_leaf(token, fill))
    return stack[0]


def _flattened(tokens: Iterable[Token]) -> Iterator[tuple[int, Token]]:
    line = 0
    for block in tokens:
        line = line_of(block) or line
        for token in (block.children or []) if block.type == "inline" else [block]:
            # Hidden are the paragraphs of a tight list.
            if not token.hidden and (token.type != "text" or token.content):
                yield line, token
            line += token.type in ("softbreak", "hardbreak")


def _node(tag: str, children: list[Node], **attributes: str) -> Node:
    return {"tag": tag, "children": children, **({"attributes": attributes} if attributes else {})}


def _attributes(token: Token) -> dict[str, str]:
    kept = {name: str(value) for name, value in token.attrs.items() if name in ("href", "start")}
    if _OTHER_SCHEME.match(kept.get("href", "")):
        raise LessonError(f"A link must be http, https or relative, not {brief(kept['href'])}.")
    return kept


def _leaf(token: Token, fill: Callable[[str], str]) -> Node:
    match token.type:
        case "image":
            raise LessonError("A lesson cannot show an image; drop the ! to link to it.")
        case "softbreak":
            return " "
        case "hardbreak" | "hr":
            return _node(token.tag, [])
        case "code_inline":
            return _node("code", [token.content])
        case "fence" | "code_block":
            return _node("pre", [token.content])
    return fill(token.content)
