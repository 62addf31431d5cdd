"""The procedure's content as plain data, from which both its page and its PDF are made."""
