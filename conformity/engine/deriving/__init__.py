"""The stage that makes a parameter's figure from the readings of others."""
