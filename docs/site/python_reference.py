"""A page for each topic of `syllabary` and for each other public module, from the docstrings."""

import inspect
from importlib import import_module
from pathlib import Path

from pages import toctree

import syllabary as sy

# A name of `syllabary` goes under the longest of these that its own module starts with.
TOPICS = {
    "Forms": ["forms"],
    "Words": ["forms.words.word", "forms.gates.free_group", "interop.dialects", "circuits"],
    "Counting": ["automata", "forms.comparison.count_table", "forms.language.bound", "text"],
    "Checking and comparing": ["forms.checking", "forms.comparison"],
    "Gate sets": ["forms.gates", "forms.library", "forms.checking.summary", "forms.deriving"],
    "Matrices": ["rings", "interop", "forms.synthesis", "forms.sweeps"],
    "Results that hold a word": ["forms.words", "forms.approximation"],
    "Graphs and pictures": ["viz", "forms.graphs"],
    "Errors": ["errors"],
}
MODULES = [
    "syllabary.interop.qasm",
    "syllabary.interop.qiskit",
    "syllabary.interop.cirq",
    "syllabary.rings",
    "syllabary.automata",
]


def entries(source: Path) -> str:
    """The table of contents, in Markdown. The pages themselves go into `source`."""
    texts = {}
    for topic in TOPICS:
        names = [name for name in sy.__all__ if _topic(getattr(sy, name)) == topic]
        texts[topic.lower().replace(" ", "-")] = _page(topic, "syllabary", names)
    for module in MODULES:
        texts[module] = _page(module, module, import_module(module).__all__)
    (source / "python").mkdir()
    for name, text in texts.items():
        (source / f"python/{name}.rst").write_text(text, "utf-8")
    return toctree((f"python/{name}" for name in texts), ":maxdepth: 2")


def _topic(value: object) -> str:
    home = value.__module__.removeprefix("syllabary.")
    return max(
        (len(start), topic)
        for topic, starts in TOPICS.items()
        for start in starts
        if home.startswith(start)
    )[1]


def _page(title: str, module: str, names: list[str]) -> str:
    opening = f".. {'automodule' if title == module else 'currentmodule'}:: {module}"
    # Functions come first, since they are the way to the classes.
    directives = (_directive(module, name) for name in sorted(names, key=str.swapcase))
    return "\n\n".join([f"{title}\n{'=' * len(title)}", opening, *directives]) + "\n"


def _directive(module: str, name: str) -> str:
    value = getattr(import_module(module), name)
    if module != "syllabary" and value is getattr(sy, name, None):
        return f"``{name}`` is `syllabary.{name}`."
    if not inspect.isclass(value):
        return f".. auto{'function' if callable(value) else 'data'}:: {name}"
    if "Any other attribute is internal" in value.__doc__:
        return f".. autoclass:: {name}"
    # What a public base gives stands under that base, and what Python's own give needs no entry.
    listed = [base.__name__ for base in value.__mro__[1:] if not _is_hidden(base)]
    inherited = f"\n   :inherited-members: {', '.join(listed)}" * any(
        map(_is_hidden, value.__mro__)
    )
    return f".. autoclass:: {name}\n   :members:{inherited}"


def _is_hidden(base: type) -> bool:
    """Whether it is one of our classes that has no entry of its own."""
    modules = map(import_module, ["syllabary", *MODULES])
    is_public = any(base.__name__ in module.__all__ for module in modules)
    return base.__module__.startswith("syllabary.") and not is_public
