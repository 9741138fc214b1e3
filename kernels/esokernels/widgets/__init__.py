"""The player behind `%debug`, and the figures of Turing machines."""
