"""Does searches and rewrites on CPython's `ast` of the standard library, and compares them with the command's.

Usage: python_search.py SPINNEY [TEXT]. With TEXT, only the cases that have it in their pattern are run.
"""

import ast
import copy
import io
import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tokenize
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple


class Case(NamedTuple):
    pattern: str
    replacement: str
    # A hole, and a regular expression for its name.
    where: tuple[str, str] | None = None
    # For a pattern that has other readings than the one of `ast`: `list(a)` in a `case`, `a=a+1` as an argument.
    sort: str | None = None


CASES = [
    Case("len($A) == 0", "not $A"),
    Case("len($A)", "$A + 1"),
    Case("not $A in $B", "$A not in $B"),
    Case("$A is not None", "not $A is None"),
    Case("isinstance($A, $B)", "type($A) is $B"),
    Case("$A - $B", "-$B + $A"),
    Case("$A % $B", "$A.format($B)"),
    Case("$A if $C else $B", "$B if not $C else $A"),
    Case("$A * $B + $C", "fma($A, $B, $C)"),
    Case("$A != $A", "isnan($A)"),
    Case("os.path.join($A, $$$B)", "Path($A).joinpath($$$B)"),
    Case("print($$$A)", "log(0, $$$A)"),
    Case("$F($$$A, self, $$$B)", "$F($$$A, $$$B)"),
    Case("list($A)", "[*$A]", sort="Exp"),
    Case("$D.get($K, None)", "$D.get($K)"),
    Case("self.$M($$$A)", "call(self, $$$A).$M", ("M", "^_get")),
    Case("lambda: $A", "constant($A)"),
    Case("-$A", "0 - $A"),
    Case("$A = $A + $B", "$A += $B", sort="Simple"),
    Case("assert $C, $M", "if not $C:\n    raise AssertionError($M)"),
    Case("raise $E from None", "raise quietly($E)"),
    Case("$V = $E\nreturn $V", "return $E"),
    Case("while True:\n    $$$B", "for _ in forever():\n    $$$B"),
    Case("try:\n    $$$B\nexcept $E:\n    pass", "with suppress($E):\n    $$$B"),
    Case("for $X in $I:\n    $L.append($E)", "$L.extend($E for $X in $I)"),
]

Bindings = dict[str, Any]
UNSEEN = {"ctx", "kind", "type_comment"}


def read(pattern: str) -> Any:
    """An expression, or a list of statements. `$A` is the name `HOLE_A`, and `$$$A` is `RUN_A`."""
    body = prepare(ast.parse(pattern.replace("$$$", "RUN_").replace("$", "HOLE_"))).body
    return body[0].value if len(body) == 1 and isinstance(body[0], ast.Expr) else body


def prepare(tree: ast.Module) -> ast.Module:
    """Makes one list of a call's arguments and keywords, as the text has."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and node.keywords:
            arguments: list[Any] = [*node.args, *node.keywords]
            node.args = sorted(arguments, key=lambda own: (own.lineno, own.col_offset))
            node.keywords = []
    return tree


def hole_of(value: Any, prefix: str) -> str | None:
    value = value.value if isinstance(value, ast.Expr) else value
    name = value.id if isinstance(value, ast.Name) else value
    return name.removeprefix(prefix) if isinstance(name, str) and name.startswith(prefix) else None


def fields(node: ast.AST) -> list[tuple[str, Any]]:
    return [field for field in ast.iter_fields(node) if field[0] not in UNSEEN]


def essence(value: Any) -> Any:
    """What must be equal: all but places, and whether a name is read or written."""
    if isinstance(value, list):
        return [essence(own) for own in value]
    # A field with `=` puts its own text before it, which a rewrite changes too.
    if isinstance(value, ast.JoinedStr):
        return [essence(own) for own in value.values if not str(getattr(own, "value", "")).endswith("=")]
    if isinstance(value, ast.AST):
        return (type(value).__name__, [essence(own) for _, own in fields(value)])
    return repr(value)


def fit(pattern: Any, value: Any, bound: Bindings) -> Iterator[Bindings]:
    if (name := hole_of(pattern, "HOLE_")) is not None:
        if value is not None and (name not in bound or essence(bound[name]) == essence(value)):
            yield {name: value, **bound}
    elif isinstance(pattern, list):
        yield from fit_lists(pattern, value, bound)
    elif isinstance(pattern, ast.AST):
        if type(pattern) is type(value):
            yield from fit_lists([own for _, own in fields(pattern)], [own for _, own in fields(value)], bound)
    elif repr(pattern) == repr(value):
        yield bound


def fit_lists(patterns: list[Any], values: list[Any], bound: Bindings) -> Iterator[Bindings]:
    if not patterns:
        yield from [] if values else [bound]
    elif (name := hole_of(patterns[0], "RUN_")) is not None:
        for length in range(len(values) + 1):
            yield from fit_lists(patterns[1:], values[length:], {name: values[:length], **bound})
    elif values:
        for more in fit(patterns[0], values[0], bound):
            yield from fit_lists(patterns[1:], values[1:], more)


class Work:
    """One case, done on trees."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.pattern = read(case.pattern)
        self.replacement = read(case.replacement)

    def match(self, value: Any) -> Bindings | None:
        where = self.case.where
        return next(
            (own for own in fit(self.pattern, value, {}) if not where or re.search(where[1], own[where[0]])), None
        )

    def lines(self, nodes: list[ast.AST]) -> list[int]:
        if not isinstance(self.pattern, list):
            kind = type(self.pattern)
            return [
                own.lineno
                for own in nodes
                if type(own) is kind and isinstance(own, ast.expr) and self.match(own) is not None
            ]
        bodies = [getattr(node, field, None) for node in nodes for field in ("body", "orelse", "finalbody")]
        runs = (
            body[at : at + len(self.pattern)] for body in bodies if isinstance(body, list) for at in range(len(body))
        )
        return [run[0].lineno for run in runs if self.match(run) is not None]

    def rewritten(self, value: Any) -> Any:
        if isinstance(value, list):
            return self.rewritten_list(value)
        if not isinstance(value, ast.AST):
            return value
        if type(value) is type(self.pattern) and (bound := self.match(value)) is not None:
            return self.filled(self.replacement, bound)
        node = copy.copy(value)
        for name, own in fields(value):
            setattr(node, name, self.rewritten(own))
        return node

    def rewritten_list(self, values: list[Any]) -> list[Any]:
        result: list[Any] = []
        length = len(self.pattern) if isinstance(self.pattern, list) else 0
        at = 0
        while at < len(values):
            bound = self.match(values[at : at + length]) if length else None
            new = [self.rewritten(values[at])] if bound is None else self.filled(self.replacement, bound)
            result.extend(new if isinstance(new, list) else [ast.Expr(new)])
            at += 1 if bound is None else length
        return result

    def filled(self, template: Any, bound: Bindings) -> Any:
        if (name := hole_of(template, "HOLE_")) is not None:
            return self.rewritten(bound[name])
        if isinstance(template, list):
            runs = ((own, hole_of(own, "RUN_")) for own in template)
            return [
                new for own, run in runs for new in (self.rewritten(bound[run]) if run else [self.filled(own, bound)])
            ]
        if not isinstance(template, ast.AST):
            return template
        node = copy.copy(template)
        for field, own in fields(template):
            setattr(node, field, self.filled(own, bound))
        return node


def comments(source: bytes) -> Counter[str]:
    tokens = tokenize.tokenize(io.BytesIO(source).readline)
    return Counter(token.string for token in tokens if token.type == tokenize.COMMENT)


class File(NamedTuple):
    source: bytes
    tree: ast.Module
    nodes: list[ast.AST]


def library() -> dict[str, File]:
    root = Path(sysconfig.get_path("stdlib"))
    files = {}
    for path in sorted(root.rglob("*.py")):
        if not {"site-packages", "dist-packages"} & set(path.parts):
            tree = prepare(ast.parse(path.read_bytes()))
            files["-".join(path.relative_to(root).parts)] = File(path.read_bytes(), tree, list(ast.walk(tree)))
    return files


def faults(spinney: str, case: Case, files: dict[str, File], folder: Path) -> tuple[int, list[str]]:
    """The number of matches, and each way in which the command differs."""
    work = Work(case)
    expected = Counter((name, line) for name, file in files.items() for line in work.lines(file.nodes))
    rest = ["--no-ignore", "."]
    rest += ["--where", "=".join(case.where)] if case.where else []
    rest += ["--sort", case.sort] if case.sort else []
    search = [spinney, "search", "Python314", case.pattern, "--format", "json", *rest]
    lines = subprocess.run(search, cwd=folder, capture_output=True, check=False).stdout.splitlines()
    found = Counter((own["file"], own["line"]) for own in map(json.loads, lines))
    differences = [f"{name}:{line}: only `ast` finds this" for name, line in expected - found]
    differences += [f"{name}:{line}: only we find this" for name, line in found - expected]

    rewrite = [spinney, "rewrite", "Python314", case.pattern, case.replacement, "--write", *rest]
    differences += subprocess.run(rewrite, cwd=folder, capture_output=True, text=True, check=False).stderr.splitlines()[
        :-1
    ]
    matched = {name for name, _ in expected}
    for name, file in files.items():
        source = (folder / name).read_bytes()
        if name in matched or source != file.source:
            (folder / name).write_bytes(file.source)
            if essence(prepare(ast.parse(source))) != essence(work.rewritten(file.tree)):
                differences.append(f"{name}: the result has another tree")
            if comments(file.source) - comments(source):
                differences.append(f"{name}: a comment is lost")
    return expected.total(), differences


def main() -> None:
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(10_000)
    spinney = shutil.which(sys.argv[1]) or sys.argv[1]
    files = library()
    cases = [case for case in CASES if "".join(sys.argv[2:]) in case.pattern]
    agreed = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, file in files.items():
            Path(folder, name).write_bytes(file.source)
        for case in cases:
            count, differences = faults(spinney, case, files, Path(folder))
            agreed += not differences
            print(
                f"{count:6} matches, {len(differences)} differences: {case.pattern!r} to {case.replacement!r}",
                flush=True,
            )
            print("".join(f"    {line}\n" for line in differences[:5]), end="")
    print(f"{agreed} of {len(cases)} searches and rewrites agree on all {len(files)} files")


if __name__ == "__main__":
    main()
