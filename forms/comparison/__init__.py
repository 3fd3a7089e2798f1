"""Forms side by side: their verdicts, counts, sizes and costs."""
