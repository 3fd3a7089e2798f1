"""From matrices back to words, and what valuations and volumes prove about them."""
