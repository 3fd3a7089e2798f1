"""Words: reading them, printing them, and reducing them to canonical words."""

from .word import ORDERS, Order, Word, WordLike, word

__all__ = ["ORDERS", "Order", "Word", "WordLike", "word"]
