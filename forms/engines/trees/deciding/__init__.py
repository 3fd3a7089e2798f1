"""Whether canonical words are unique, and the verdicts on a form with their witnesses."""
