"""Views across many records: home pages, search, trends and risk."""
