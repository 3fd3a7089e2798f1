"""The verdicts on a form, with their witnesses."""
