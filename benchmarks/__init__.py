"""What people wait for in a working day, as ratios to an earlier version in the same run. See docs/performance.md."""
