"""One statement of conformity, followed back to everything that it rests on."""
