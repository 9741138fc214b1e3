"""Turing machines: one model, six formats, and the loops that run them."""
