"""What waits for one person, and the way from an empty installation to a first report."""
