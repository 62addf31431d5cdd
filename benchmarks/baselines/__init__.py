"""The least that each piece of work could cost. Each runs as a process of its own."""
