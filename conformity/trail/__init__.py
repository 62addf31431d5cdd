"""The append-only, hash-chained log of every change, and the files that records point at."""
