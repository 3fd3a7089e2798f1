"""Values that are shared, and so must not change, where a frozen dataclass does not fit."""

from __future__ import annotations

from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Frozen:
    """After `_freeze`, no public attribute can be set or deleted. Cached properties still work."""

    _is_frozen = False

    def _freeze(self) -> None:
        self._is_frozen = True

    def _refuse_change(self, name: str) -> None:
        if self._is_frozen and not name.startswith("_"):
            raise FrozenInstanceError(f"cannot change {name!r}: a {type(self).__name__} is frozen.")

    # A type checker that saw these would allow any attribute.
    if not TYPE_CHECKING:

        def __setattr__(self, name, value):
            self._refuse_change(name)
            super().__setattr__(name, value)

        def __delattr__(self, name):
            self._refuse_change(name)
            super().__delattr__(name)


class FrozenDict(dict[Key, Value]):
    """It is as quick to read as any dict, and is pickled as one."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("this mapping is shared, and cannot be changed. Copy it with dict().")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (list(self.items()),)
