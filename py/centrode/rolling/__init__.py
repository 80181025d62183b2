"""One solver for every family: from a motion law or a driver curve to a rolling pair."""
