"""Native Brainfuck in two tiers: one interpreter of ops, and compiled code for hot regions."""
