"""Jupyter kernels and IPython magics for the esocore machines."""
