"""Says what Python's own parser makes of texts, for the benchmarks to compare with.

`library` prints one line of JSON for each file that parses: of the standard library, or of `SPINNEY_PYTHON_FILES`.
`verdicts` reads a JSON list of texts, and prints a JSON list of their error messages, or null for no error.
`alike` reads a JSON list of pairs of texts, and prints whether the two of each have one tree and the same comments.
"""

import ast
import io
import json
import os
import sys
import sysconfig
import tokenize
import warnings
from pathlib import Path


def kind_of(node: ast.AST) -> str | None:
    """The name of a statement or an operator; None for any other node."""
    if isinstance(node, (ast.BinOp, ast.UnaryOp, ast.BoolOp)):
        return type(node.op).__name__
    if type(node).__name__ in ("FormattedValue", "Interpolation"):
        return "Field"
    if isinstance(node, (ast.stmt, ast.ExceptHandler, ast.Compare, ast.IfExp, ast.Lambda, ast.Await, ast.NamedExpr)):
        return type(node).__name__
    return None


def outline(text: str) -> list[str]:
    """Each statement and operator, with its byte offsets and the one that it lies in."""
    starts = [0]
    for line in text.encode().splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    found = []
    pending: list[tuple[ast.AST, str]] = [(ast.parse(text), "Module")]
    while pending:
        node, parent = pending.pop()
        kind = kind_of(node)
        if kind and isinstance(node, (ast.stmt, ast.expr, ast.ExceptHandler)):
            label = f"{kind} {starts[node.lineno - 1] + node.col_offset}"
            if isinstance(node, ast.expr):
                label += f"..{starts[(node.end_lineno or 1) - 1] + (node.end_col_offset or 0)}"
            found.append(f"{label} in {parent}")
            parent = label
        # Before 3.12 an f-string is one token. The sign of a number in a pattern is no operator.
        is_token = isinstance(node, ast.JoinedStr) and sys.version_info < (3, 12)
        if not is_token and not isinstance(node, ast.pattern):
            pending.extend((child, parent) for child in ast.iter_child_nodes(node))
    return found


def library() -> None:
    for path in sorted(Path(os.environ.get("SPINNEY_PYTHON_FILES", sysconfig.get_path("stdlib"))).rglob("*.py")):
        if {"site-packages", "dist-packages"} & set(path.parts):
            continue
        try:
            with path.open("rb") as file:
                encoding, _ = tokenize.detect_encoding(file.readline)
            text = path.read_bytes().decode(encoding)
            print(json.dumps([str(path), text, outline(text)]))
        except (SyntaxError, ValueError):
            continue


def verdict(text: str) -> str | None:
    try:
        ast.parse(text)
    except SyntaxError as error:
        return f"line {error.lineno}: {error.msg}"
    return None


def essence(text: str) -> tuple[str, list[str]] | None:
    """The tree and the comments of a text; None if it does not parse."""
    if verdict(text):
        return None
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return ast.dump(ast.parse(text)), [token.string for token in tokens if token.type == tokenize.COMMENT]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:] == ["library"]:
        library()
    elif sys.argv[1:] == ["alike"]:
        print(json.dumps([essence(before) == essence(after) for before, after in json.load(sys.stdin)]))
    else:
        print(json.dumps([verdict(text) for text in json.load(sys.stdin)]))
