"""Finding a form: by its catalogue name, in a TOML file, or as a typed regex."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import chain, product
from pathlib import Path
from typing import TypeAlias

from .. import files
from ..errors import InputError, ParseError, SyllabaryWarning, likely_meant, quoted
from .declarations import Declaration, read_declarations
from .form import Form, form_of, language_of
from .gates import GateSet
from .gates.gate_set import describe
from .gates.seam import Written
from .library import GateSetLike, choose, gates_for
from .library.built_in import built_in_names, members_of
from .library.declaring import differ_only_in_notation
from .library.finding import gate_set as gate_set_named
from .library.migration import upgraded
from .open_sets import OpenSet, as_form, settled

FormLike: TypeAlias = Form | OpenSet | GateSet | str | os.PathLike[str]

_FILE = re.compile(r"(.*\.toml)(?::(.*))?", re.IGNORECASE | re.DOTALL)
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_+-]*")
_TWO_READINGS = (
    "in a form file of version 1, '+' repeats, a comma separates gates, and '&' and '-' compare "
    "letters. Write {1,}, a space, '&&' and '--' to say so, or '|' for a choice."
)


def form(
    source: FormLike, dimension: int | None = None, *, gate_set: GateSetLike | None = None
) -> Form | OpenSet:
    """Find or compile a form.

    Args:
        source: A name from `catalogue`, a regex, or a form file as `FILE.toml` or
            `FILE.toml:NAME`. A gate set, or its name or file, gives the form of its canonical
            words. If none is proved, it gives an `OpenSet`.
        dimension: The prime whose Clifford+T gates a regex is over; 2 by default.
        gate_set: Any other gate set for a regex.

    Returns:
        The compiled form.

    Raises:
        ParseError: The regex cannot be read.
        InputError: The name is unknown, the file is faulty, or the form is over other gates.

    >>> form("ma").count(10), form("(T|ε)(HT|SHT)*C").count(10), form("qudit-5").count(0)
    (589440, 589440, 15000)
    >>> form("(V1|V2)C", gate_set="v-basis").count(1)
    384
    """
    return settled(find(source, dimension, gate_set))


def find(source: FormLike, dimension: int | None, gate_set: GateSetLike | None) -> Form | OpenSet:
    """`form`, but any gate set is an open one until it is `settled`, which may take a search."""
    wanted = choose(dimension, gate_set)
    if not isinstance(source, Form | OpenSet | GateSet | str | os.PathLike):
        raise InputError(f"a form is a name, a regex, a path or a gate set, not {quoted(source)}.")
    found = source if isinstance(source, Form | OpenSet) else _find(source, wanted)
    if gate_set is None and dimension == found.dimension:
        return found
    if wanted and not differ_only_in_notation(found.gate_set, wanted):
        raise InputError(
            f"{quoted(found.name)} has {describe(found.gate_set)}, not "
            f"{dimension if gate_set is None else quoted(wanted.name)}. "
            f"Leave the {'dimension' if gate_set is None else 'gate set'} out."
        )
    return found


def proper_form(source: FormLike) -> Form:
    """For a job that needs a DFA."""
    return as_form(form(source))


def resolve(
    sources: Iterable[FormLike | Iterable[FormLike]],
    dimension: int | None,
    gate_set: GateSetLike | None = None,
) -> list[Form]:
    """Several forms, or lists of them. The gates serve typed regexes, and a file gives all."""
    return [as_form(settled(each)) for each in find_all(sources, dimension, gate_set)]


def find_all(
    sources: Iterable[FormLike | Iterable[FormLike]],
    dimension: int | None,
    gate_set: GateSetLike | None = None,
) -> list[Form | OpenSet]:
    """The same, as `find` gives them."""
    wanted = choose(dimension, gate_set)
    found: list[Form | OpenSet] = []
    typed: list[Form] = []
    for source in chain.from_iterable(map(_listed, sources)):
        if not isinstance(source, str | os.PathLike):
            found.append(find(source, None, None))
        elif not isinstance(source, str) or source.lower().endswith(".toml"):
            found += map(_compile, _read(source, wanted))
        else:
            found.append(last := _find(source, wanted))
            typed += [last] if isinstance(last, Form) and last.regex == source else []
    others = [each.gate_set for each in found if each not in typed]
    if typed and not wanted and typed[0].gate_set not in others:
        for each, other in product(typed, dict.fromkeys(others)):
            _refuse_if_also_over(other, each)
    return found


def catalogue() -> list[Form]:
    """Every built-in form.

    Returns:
        The forms of the papers on Clifford+T, and then one for each other built-in gate set.

    >>> [found.name for found in catalogue()][:4]
    ['ma', 'ma-h', 'ma-r', 'et']
    """
    return [_built_in(name) for name in _declarations()]


def load_forms(
    path: files.PathLike, dimension: int | None = None, *, gate_set: GateSetLike | None = None
) -> list[Form | OpenSet]:
    """Every form of a form file.

    Args:
        path: A TOML file, as docs/own-forms.md describes it.
        dimension: The dimension of the forms that declare no gates; 2 by default.
        gate_set: Any other gate set for those.

    Returns:
        The forms, in the order of the file.

    Raises:
        InputError: The file is faulty. The message gives the line.

    >>> _ = Path("short.toml").write_text('regex = "(HT|SHT){0,2} C"')
    >>> load_forms("short.toml")
    [<Form 'short', dimension 2>]
    """
    declared = _read(path, choose(dimension, gate_set))
    return [settled(_compile(declaration)) for declaration in declared]


def catalogue_families() -> dict[str, list[Form]]:
    """The catalogue with the members of one declaration together."""
    families: dict[str, list[Form]] = {}
    for name, declaration in _declarations().items():
        families.setdefault(declaration.family or name, []).append(_built_in(name))
    return families


def _listed(source: FormLike | Iterable[FormLike]) -> Iterable[FormLike]:
    return [source] if isinstance(source, str) or not isinstance(source, Iterable) else source


def _refuse_if_also_over(other: GateSet, typed: Form) -> None:
    try:
        language_of(Form(typed.regex, gate_set=other))
    except ParseError:
        return
    keyword, value = other.argument
    option = f"{keyword}={'FILE' if other.declaration else value}"
    raise InputError(
        f"{quoted(typed.regex)} has two readings beside these forms. Give `dimension=2` for a "
        f"qubit's Clifford+T gates, or `{option}` for those of {other.name}."
    )


def _find(source: GateSet | str | os.PathLike[str], wanted: GateSet | None) -> Form | OpenSet:
    if isinstance(source, GateSet):
        is_built_in = source.name in built_in_names() and gate_set_named(source.name) is source
        return _find(source.name, wanted) if is_built_in else OpenSet(source, source.name)
    text = os.fspath(source)
    if (file := _FILE.fullmatch(text)) or not isinstance(source, str):
        path, name = file.groups() if file else (text, None)
        return _compile(_choose(_read(path, wanted), path, name, wanted))
    name = text.strip().lower()
    if name in _short_forms() or name in _derived_files():
        return _built_in(name)
    if name in built_in_names():
        return OpenSet(gate_set_named(name), name)
    declared = _declarations()
    members = [d for d in declared.values() if d.family in (name, name.rpartition("-")[0])]
    if not members:
        return _typed(text, wanted or gates_for(2))
    family, _, suffix = name.rpartition("-")
    if suffix.isdecimal() and len(suffix) < 10 and not members_of(f"{family}-N"):
        gate_set = gates_for(int(suffix))
        others = [d.name for d in declared.values() if d.find_gate_set() is gate_set]
        raise InputError(
            f"unknown form {quoted(text)}. In {describe(gate_set)} use {', '.join(others)}."
        )
    if not family and (fitting := [d for d in members if wanted and d.find_gate_set() is wanted]):
        return _built_in(fitting[0].name)
    raise InputError(
        f"unknown form {quoted(text)}. "
        f"That family runs from {members[0].name}, {members[1].name} to {members[-1].name}."
    )


@lru_cache(maxsize=32)
def _typed(text: str, gate_set: GateSet) -> Form | OpenSet:
    named = _NAME.fullmatch(text) and not text.isupper()
    close = _likely_name(text.lower()) if named else None
    try:
        typed = _compiled(Form(text, gate_set=gate_set))
    except ParseError:
        if os.path.isfile(text):
            return _compile(_choose(_read(text, gate_set), text, None, None))
        if not named:
            raise
    else:
        # A mistyped name such as e-t can happen to be a regex, but hardly one that was meant.
        if not (close and text.islower() and "c" not in text):
            return typed
    close = f"{text}.toml" if os.path.isfile(f"{text}.toml") else close
    hint = f"Did you mean {close}? " if close else ""
    raise InputError(
        f"unknown form {quoted(text)}. "
        f"{hint}Give a name from `catalogue()`, a regex or a .toml file."
    )


def _likely_name(text: str) -> str | None:
    """The form whose name or title is closest, with hyphens and such set aside."""

    def plain(name: str) -> str:
        return re.sub(r"[\W_]", "", name.lower().replace("√", "sqrt"))

    meanings: dict[str, str] = {}
    for declaration in _declarations().values():
        for name in (declaration.name, declaration.title.partition(",")[0]):
            meanings.setdefault(plain(name), declaration.name)
    for declaration in _declarations().values():
        for part in re.findall(r"[A-Z]\w{4,}", declaration.title):
            meanings.setdefault(plain(part), declaration.name)
    meanings.setdefault(plain(gates_for(2).title), next(iter(_declarations())))
    guess = plain(text)
    candidates = [
        *(name for name in meanings if sorted(name) == sorted(guess)),
        *(name for name in meanings if guess[2:] and name.startswith(guess)),
        *likely_meant(guess, meanings, 0.65),
    ]
    return meanings[candidates[0]] if candidates else None


def _choose(
    declared: list[Declaration], path: str, name: str | None, wanted: GateSet | None
) -> Declaration:
    matches = [d for d in declared if name in (None, d.name, d.family)]
    if len(matches) > 1 and wanted:
        matches = [d for d in matches if d.find_gate_set() is wanted]
    if len(matches) != 1:
        names = ", ".join(quoted(d.name) for d in declared[:12])
        names += ", ..." if declared[12:] else ""
        raise InputError(f"{path} declares {names}. Choose one as {path}:NAME.")
    return matches[0]


def _read(path: files.PathLike, default: GateSet | None) -> list[Declaration]:
    return read_declarations(files.read_text(path), str(path), default)


def _compile(declaration: Declaration) -> Form | OpenSet:
    gate_set = declaration.find_gate_set()
    if declaration.words is None:
        return OpenSet(gate_set, declaration.name)
    words = declaration.words
    if declaration.version == 1:
        gate_set, words = upgraded(gate_set, words)
        if words != declaration.words and not words.syllables:
            warnings.warn(
                f"{declaration.find_place()}: {_TWO_READINGS}", SyllabaryWarning, stacklevel=2
            )
    declared = _to_form(declaration, gate_set, words)
    try:
        return _compiled(declared)
    except ParseError as error:
        place = declaration.find_place()
        file = place.rpartition(", line")[0] or place
        raise error.at(f"{file}, {error.place}" if error.place else f"{place}, regex") from None


def _compiled(declared: Form) -> Form:
    """Compile now, so that a fault shows where the form is named and not at its first use."""
    language_of(declared)
    return declared


def _to_form(d: Declaration, gate_set: GateSet, words: Written) -> Form:
    return form_of(gate_set, words, name=d.name, title=d.title, source=d.source, caveat=d.caveat)


@cache
def _built_in(name: str) -> Form:
    declared = _short_forms().get(name) or _declarations()[name]
    assert declared.words, "the catalogue has only forms"
    return _to_form(declared, declared.find_gate_set(), declared.words)


@cache
def _declarations() -> dict[str, Declaration]:
    derived = {name: _read(path, None)[0] for name, path in _derived_files().items()}
    return _short_forms() | derived


@cache
def _short_forms() -> dict[str, Declaration]:
    declared = _read(Path(__file__).with_suffix(".toml"), None)
    return {declaration.name: declaration for declaration in declared}


@cache
def _derived_files() -> dict[str, Path]:
    """These are long, so they are read only when they are asked for."""
    return {path.stem: path for path in sorted(Path(__file__).with_name("derived").glob("*.toml"))}
