"""Generates a module for each grammar that a conformance suite names on its first line.

Usage: generate.py SPINNEY CONFORMANCE FOLDER
"""

import json
import subprocess
import sys
from pathlib import Path

LARGE = {"ada95", "databricks", "llvm-ir", "mariadb", "objc", "sysml-v2", "tsql"}


def commands(conformance: Path) -> list[list[str]]:
    """The arguments for each grammar, with the start symbols of all its suites."""
    grammars = conformance / "grammars"
    starts: dict[tuple[str, ...], set[str]] = {}
    # The few large ones would take as long as all the others.
    antlr = (conformance / "antlr-suites").iterdir()
    small_antlr = [suite for suite in antlr if suite.stem.removeprefix("antlr-") not in LARGE]
    for suite in [*(conformance / "suites").iterdir(), *(conformance / "sdf3-suites").iterdir(), *small_antlr]:
        with suite.open(encoding="utf-8") as lines:
            head = json.loads(lines.readline())
        arguments = [str(grammars / head["grammar"])]
        arguments += [f"--include={grammars / folder}" for folder in head.get("include", [])]
        if head.get("module"):
            arguments.append(f"--module={head['module']}")
        own = starts.setdefault(tuple(arguments), set())
        if head.get("start"):
            own.add(f"--start={head['start']}")
    return [[*arguments, *sorted(own)] for arguments, own in sorted(starts.items())]


def main(spinney: str, conformance: str, folder: str) -> None:
    modules = ""
    for number, arguments in enumerate(commands(Path(conformance))):
        name = f"grammar_{number}"
        # These grammars have thousands of warnings of their own, which are not what is checked here.
        command = [spinney, "generate", *arguments, "--ast", "--name", name, "-o", folder]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        if result.returncode != 0:
            sys.exit(result.stderr)
        modules += f"pub mod {name};\n"
    (Path(folder) / "all.rs").write_text(modules, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
