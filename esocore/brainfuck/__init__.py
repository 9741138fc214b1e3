"""Brainfuck in three dialects: `twin` says what it means, and `run` how it gets fast."""
