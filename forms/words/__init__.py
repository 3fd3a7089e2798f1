"""Words as values, and the small results that hold them."""

from .word import ORDERS, Order, Word, WordLike, word

__all__ = ["ORDERS", "Order", "Word", "WordLike", "word"]
