"""SVG charts. Floats serve only to place things: every verdict and limit in them comes from the engine."""
