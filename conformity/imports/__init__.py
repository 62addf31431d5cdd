"""Results from files: upload, preview and profiles."""
