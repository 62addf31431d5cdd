"""The pages for setting up, signing in and keeping one's own account. The rules behind them are in ``accounts``."""
