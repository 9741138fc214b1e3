"""SUBLEQ, the computer with one instruction: its processor, assembler and views."""
