"""Searches for proofs that a machine never halts. None is trusted: see `checker`."""
