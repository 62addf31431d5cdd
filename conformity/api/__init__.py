"""The REST API: other systems' way to the same services, permissions and refusals as the pages."""
