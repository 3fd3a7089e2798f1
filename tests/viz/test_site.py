"""The site's search and mathematics in a browser. Only the pages that these need are built."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from firefox import in_firefox_too

SITE = Path(__file__).resolve().parents[2] / "docs/site"
BUILD = r"""
import sys
from pathlib import Path

import command_reference, pages, python_reference
from sphinx.cmd.build import build_main

source = Path(sys.argv[1])
(source / "commands.md").write_text("# Commands\n\n" + command_reference.entries(), "utf-8")
python_reference.entries(source)
contents = pages.toctree(["commands", "python/graphs-and-pictures"])
(source / "index.md").write_text("# Start\n\n$C \\setminus P$\n" + contents, "utf-8")
only = "include_patterns=*.md,python,python/graphs*"
sys.exit(build_main(["-q", "-c", ".", "-D", only, str(source), str(source / "site")]))
"""
HITS = """async () => {
  // Its dots can start to pulse again after the end, so only the heading tells.
  while (Search.title?.textContent !== "Search Results") await new Promise(go => setTimeout(go));
  return [...Search.output.querySelectorAll("a")].map(link => [link.textContent, link.href]);
}"""


@pytest.fixture(scope="module")
def site(needs, tmp_path_factory):
    needs(module="sphinx")
    source = tmp_path_factory.mktemp("source")
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    subprocess.run([sys.executable, "-c", BUILD, source], cwd=SITE, env=environment, check=True)
    return (source / "site").as_uri()


@in_firefox_too
def test_search_leads_to_an_option_or_an_inherited_method(site, page):
    for query, title, said in [
        ("--by", "count.--by", "--by"),
        ("--json", "accepts.--json", "Print JSON"),
        ("Diagram.save", "syllabary.Diagram.save", "Write the file whole"),
    ]:
        page.goto(f"{site}/search.html?q={query}")
        hits = page.evaluate(HITS)
        assert hits[0][0].endswith(query)
        page.goto(dict(hits)[title])
        assert said in page.evaluate("document.querySelector(':target').parentElement.innerText")


@in_firefox_too
def test_mathematics_has_its_own_font(site, page):
    page.goto(f"{site}/index.html")
    loaded = """async () => {
      const { font } = getComputedStyle(document.querySelector("mo"));
      return (await document.fonts.load(font, "⧵")).map(face => face.status);
    }"""
    assert page.evaluate(loaded) == ["loaded"]
