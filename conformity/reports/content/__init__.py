"""A report's content: plain data in its language, which is typeset once and then kept."""
