"""Generates a module for each grammar that a conformance suite names on its first line.

Usage: generate.py SPINNEY CONFORMANCE FOLDER
"""

import json
import subprocess
import sys
from pathlib import Path

# In bytes. The larger ANTLR grammars would take clippy longer than all the others together.
LARGEST_G4 = 3000


def commands(conformance: Path) -> list[list[str]]:
    """The arguments for each grammar, with the start symbols of all its suites."""
    grammars = conformance / "grammars"
    starts: dict[tuple[str, ...], set[str]] = {}
    for suite in conformance.glob("*suites/*"):
        with suite.open(encoding="utf-8") as lines:
            head = json.loads(lines.readline())
        grammar = grammars / head["grammar"]
        if grammar.suffix == ".g4" and grammar.stat().st_size > LARGEST_G4:
            continue
        arguments = [str(grammar)]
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
