"""The notations for Turing machines, each read into the one model and written from it."""
