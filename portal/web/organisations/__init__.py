"""An organisation's pages: its owner's settings and usage, and the ways in for its people."""
