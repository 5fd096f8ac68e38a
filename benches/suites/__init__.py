"""One file a suite; run.py finds them."""
