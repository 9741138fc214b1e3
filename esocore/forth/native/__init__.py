"""Forth as native code: an interpreter of the primitives, and a compiler for hot threads."""
