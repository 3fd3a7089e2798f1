"""Build the manual as a site: `python docs/site/build.py [FOLDER]`, by default into build/site.

The Markdown pages are copied to a scratch folder, the gallery and the reference are written beside
them, and Sphinx builds that. So nothing is written among the sources. Any warning is an error.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import command_reference
import gallery
import pages
import python_reference
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def build(site: Path) -> int:
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(min(os.cpu_count(), 4)) as executor:
        explorers = gallery.start_explorers(site, executor)
        source = Path(scratch, "source")
        pages.copy(ROOT, source)
        pages.append(source / "gallery.md", gallery.entries(source))
        pages.append(source / "command-reference.md", command_reference.entries())
        pages.append(source / "python-reference.md", python_reference.entries(source))
        options = "--fail-on-warning", "--quiet", "-c", HERE, "-d", Path(scratch, "trees")
        status = build_main([*map(str, options), str(source), str(site)])
        for explorer in explorers:
            explorer.result()
        return status


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build/site"
    if status := build(folder):
        sys.exit(status)
    print(f"wrote {folder / 'index.html'}")
