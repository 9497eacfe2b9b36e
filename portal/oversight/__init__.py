"""Looking at the whole: invariants, figures, and whether the worker is alive."""
