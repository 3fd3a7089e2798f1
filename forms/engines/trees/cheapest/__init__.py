"""The cheapest word over native gates, and the form of all such words."""
