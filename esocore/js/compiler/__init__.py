"""Hot loops and functions, translated to Python. The interpreter is its twin in the tests."""
