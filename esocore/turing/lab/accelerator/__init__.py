"""Exact simulation of runs that are far too long to step through."""
