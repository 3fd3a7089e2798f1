"""Forks, other users of FLINT, and values that threads share."""

import dataclasses
import os
import pickle
import signal
import sys
import threading
from contextlib import ExitStack, contextmanager, suppress

import pytest
from flint import ctx

import syllabary as sy
from syllabary import forks
from syllabary.flint_precision import precision

MA = sy.form("ma")
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


@contextmanager
def another_thread(work):
    """It calls `work` with a function that holds it there until the block is left."""
    arrived, released = threading.Event(), threading.Event()
    thread = threading.Thread(target=work, args=(lambda: (arrived.set(), released.wait()),))
    thread.start()
    try:
        assert arrived.wait(60)
        yield
    finally:
        released.set()
        thread.join()


def holds_in_a_child(claim):
    if not (child := os.fork()):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(30)
        try:
            os._exit(not claim())
        finally:
            os._exit(2)
    return os.waitpid(child, 0)[1] == 0


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_while_another_thread_holds_every_lock():
    before, svg = ctx.prec, sy.draw(MA).to_svg()
    assert len(forks._ALL_TURNS) >= 3

    def hold_all(wait):
        def build():
            with ExitStack() as held:
                for turns in forks._ALL_TURNS:
                    held.enter_context(turns())
                with precision(999):
                    wait()
            return MA.gate_set._build()

        # In a cached property, too.
        return unbuilt(build).alphabet

    def unbuilt(build):
        fresh = object.__new__(sy.GateSet)
        fresh._build = build
        return fresh

    def works():
        found = MA.approximate("rz(0.1)", 1e-3).t_count, ctx.prec, sy.draw(MA).to_svg()
        return found == (22, before, svg) and unbuilt(MA.gate_set._build).alphabet

    with another_thread(hold_all):
        assert holds_in_a_child(works)


@needs_fork
def test_a_fork_while_another_thread_loads_the_search(shell):
    script = """
import os, signal, sys, threading, syllabary as sy
ma = sy.form("ma")
threading.Thread(target=ma.approximate, args=("rz(0.2)", 1e-3)).start()
while "numpy" not in sys.modules:
    pass
if not os.fork():
    signal.alarm(60)
    os._exit(ma.approximate("rz(0.1)", 1e-3).t_count)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert shell(f"python -P -c '{script}'").out == "22\n"


@pytest.mark.parametrize("restores", [False, True])
def test_a_thread_that_lowers_the_precision_gives_an_error_or_the_right_word(restores):
    cases = [("rz(atan(0.3))", 1e-20), ("u3(1, 2, 3)", 1e-6), ("u3(1, 2, 3)", 1e-20)]
    expected = [MA.approximate(*case) for case in cases]
    stop, before, interval = threading.Event(), ctx.prec, sys.getswitchinterval()

    def meddle():
        while not stop.wait(0.003):
            found, ctx.prec = ctx.prec, 8
            if restores:
                stop.wait(0.0003)
                ctx.prec = found

    thread = threading.Thread(target=meddle)
    sys.setswitchinterval(1e-4)
    thread.start()
    try:
        for case, right in zip(cases * 3, expected * 3, strict=True):
            with suppress(sy.SyllabaryError):
                found = MA.approximate(*case)
                assert found == right or (not found.optimal and found.distance <= case[1])
    finally:
        stop.set()
        thread.join()
        sys.setswitchinterval(interval)
        ctx.prec = before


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
        with pytest.raises(AttributeError, match="frozen"):
            setattr(shared, name, "x")
        with pytest.raises(AttributeError, match="frozen"):
            delattr(shared, name)
    assert shared.name == "v-basis" and shared.alphabet is shared.alphabet
    with pytest.raises(TypeError, match="shared"):
        MA.dfa.targets[0]["T"] = 0
    assert pickle.loads(pickle.dumps(MA.dfa)).targets == MA.dfa.targets
