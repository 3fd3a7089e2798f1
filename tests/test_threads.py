"""Forks, other users of FLINT, and values that threads share."""

import dataclasses
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from flint import ctx

import syllabary as sy
from syllabary.flint_precision import precision

MA = sy.form("ma")


def test_importing_us_registers_nothing_for_a_fork(shell):
    script = """
import os, sys
callers = []
os.register_at_fork = lambda **_: callers.append(sys._getframe(1).f_globals["__name__"])
import random, syllabary as sy
sy.form("ma").approximate("rz(0.1)", 1e-3), sy.draw(sy.form("ma")).to_svg()
print("threading" in callers or "logging" in callers, [x for x in callers if "syllabary" in x])
"""
    assert shell(f"python -P -c '{script}'").out == "True []\n"


def test_threads_take_turns_with_the_precision():
    cases = [("rz(atan(0.3))", 1e-20), ("rz(0.1)", 1e-3), ("u3(1, 2, 3)", 1e-6)] * 2
    before, expected = ctx.prec, [MA.approximate(*case) for case in cases]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda case: MA.approximate(*case), cases)) == expected
    assert ctx.prec == before


@contextmanager
def meddling(pause, restores):
    """Another thread lowers the precision after each pause."""
    stop, before, interval = threading.Event(), ctx.prec, sys.getswitchinterval()

    def meddle():
        while not stop.wait(pause):
            found, ctx.prec = ctx.prec, 8
            if restores:
                stop.wait(0.0003)
                ctx.prec = found

    thread = threading.Thread(target=meddle)
    sys.setswitchinterval(1e-4)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
        sys.setswitchinterval(interval)
        ctx.prec = before


@pytest.mark.parametrize("restores", [False, True])
@pytest.mark.parametrize(
    "case", [("rz(atan(0.3))", 1e-20), ("u3(1, 2, 3)", 1e-6), ("u3(1, 2, 3)", 1e-20)]
)
def test_a_thread_that_lowers_the_precision_gives_an_error_or_the_right_word(case, restores):
    right, found = MA.approximate(*case), None
    # The pauses grow until a call gets through, so a word is always checked.
    for pause in (0.003 * 2**step for step in range(16)):
        try:
            with meddling(pause, restores):
                found = MA.approximate(*case)
            break
        except sy.SyllabaryError as error:
            assert "another thread lowered" in str(error)
    assert found == right or (not found.optimal and found.distance <= case[1])


def test_a_lowered_precision_is_named_and_put_back():
    before = ctx.prec
    with pytest.raises(sy.SyllabaryError, match="another thread lowered"), precision(100):
        ctx.prec = 10
    assert ctx.prec == before


def test_every_public_class_is_frozen():
    for name in sy.__all__:
        kind = getattr(sy, name)
        if isinstance(kind, type) and not issubclass(kind, BaseException | tuple | sy.GateSet):
            if dataclasses.is_dataclass(kind):
                assert kind.__dataclass_params__.frozen, name
            else:
                assert all(slot.startswith("_") for slot in kind.__slots__), name


def test_shared_values_cannot_be_changed():
    shared = sy.gate_set("v-basis")
    for name in ("name", "dimension", "alphabet", "anything"):
        with pytest.raises(AttributeError, match="cannot"):
            setattr(shared, name, "x")
        with pytest.raises(AttributeError, match="cannot"):
            delattr(shared, name)
    assert shared.name == "v-basis" and shared.alphabet is shared.alphabet
    with pytest.raises(TypeError, match="frozendict"):
        MA.dfa.targets[0]["T"] = 0
    assert pickle.loads(pickle.dumps(MA.dfa)).targets == MA.dfa.targets
