"""The evidence pack: a ZIP that stands alone, and its check."""
