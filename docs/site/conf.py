"""Sphinx's settings. build.py runs it."""

import re
from importlib.resources import files
from pathlib import Path

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.util import logging

import syllabary

project = "syllabary"
release = syllabary.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes_action = "D"  # only dashes: a quote may be a prime

default_role = "py:obj"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_inherit_docstrings = False
autodoc_preserve_defaults = True
napoleon_use_ivar = True
python_maximum_signature_line_length = 80
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"syllabary {release}"
# A browser needs a font with a table for mathematics, and few systems have one.
html_static_path = ["style.css", str(files("ziamath") / "fonts/STIXTwoMath-Regular.ttf")]
html_css_files = ["style.css"]
html_math_renderer = "mathml"
html_search_scorer = str(Path(__file__).with_name("scorer.js"))
html_show_search_summary = False  # a page that is opened as a file cannot fetch the others
html_copy_source = html_show_copyright = False


def write_mathml(writer, node):
    """Browsers set MathML themselves, so the site needs no script for it."""
    is_block = isinstance(node, nodes.math_block)
    try:
        mathml = tex2mathml(node.astext(), as_block=is_block)
    except MathError as error:
        logging.getLogger(__name__).warning(f"{node.astext()}: {error}", location=node)
    else:
        writer.body.append(f'<div class="math">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def escape_prose(app, what, name, value, options, lines):
    """Docstrings are plain text but for their backticks, so |0⟩ and (HT)* are no markup."""

    def escaped(found):
        # In reStructuredText an escaped space is nothing, and lets a letter follow `code`.
        return f"{found[1]}\\ {found[2]}" if found[2] else found[1] or f"\\{found[0]}"

    in_example = False
    for number, line in enumerate(lines):
        in_example = bool(line) and (in_example or line.lstrip().startswith(">>>"))
        if not in_example:
            plain = re.sub(r"(`[^`]*`)(\w?)|[|*\\]", escaped, line)
            lines[number] = re.sub(r"docs(/[\w-]+)\.md", r":doc:`\1`", plain)


def skip_tuple_fields(app, what, name, value, skip, options):
    """The class's own docstring describes those."""
    return (getattr(value, "__doc__", None) or "").startswith("Alias for field number") or None


def setup(app):
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("autodoc-process-docstring", escape_prose, priority=400)  # before Napoleon's
    app.connect("autodoc-skip-member", skip_tuple_fields)
