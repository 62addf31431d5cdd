"""Users, roles and the laboratory's own details."""
