"""The written pages, as Sphinx needs them. The README is the first, and gives the navigation."""

import re
import shutil
from collections.abc import Iterable
from pathlib import Path


def copy(root: Path, source: Path) -> None:
    """Lay the pages out in `source`, where the README stands among the others as index.md."""
    shutil.copytree(root / "docs", source, ignore=shutil.ignore_patterns("site", "*.py"))
    changes = (root / "CHANGELOG.md").read_text("utf-8").replace("](docs/", "](")
    (source / "CHANGELOG.md").write_text(changes, "utf-8")
    for page in source.glob("*.md"):
        text = page.read_text("utf-8").replace("](../README.md", "](index.md")
        text = text.replace("](../CHANGELOG.md", "](CHANGELOG.md")
        # Any other file that a page links to becomes a download.
        for path in re.findall(r"\]\(\.\./([^)#]+)\)", text):
            shutil.copy(root / path, source)
            text = text.replace(f"](../{path})", f"]({Path(path).name})")
        page.write_text(text, "utf-8")
    readme = (root / "README.md").read_text("utf-8").replace("](docs/", "](")
    (source / "index.md").write_text(readme + _navigation(readme), "utf-8")


def append(page: Path, text: str) -> None:
    page.write_text(f"{page.read_text('utf-8')}\n{text}", "utf-8")


def toctree(entries: Iterable[str], *options: str) -> str:
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def _navigation(readme: str) -> str:
    """A part for each heading under "Documentation", with the page that opens each of its rows."""
    parts = []
    for part in readme.partition("\n## Documentation\n")[2].split("\n### ")[1:]:
        rows = re.findall(r"^\| \[(.+?)\]\((.+?)\.md\)", part, re.MULTILINE)
        entries = (f"{title} <{name}>" for title, name in rows)
        parts.append(toctree(entries, ":hidden:", f":caption: {part.splitlines()[0]}"))
    return "".join(parts)
