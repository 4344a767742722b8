"""The studies of contrib/benchmark."""
