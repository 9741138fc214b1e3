"""The tiny JavaScript of IOCCC 2024/maffiodo, with warnings where standard JavaScript differs."""
