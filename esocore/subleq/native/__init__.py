"""The fast path: a native interpreter that watches a program, and a compiler for its hot part."""
