"""One module for each resource. The docstrings of views and actions are the text of the OpenAPI document."""
