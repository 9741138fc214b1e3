"""Native code: a builder for LLVM IR, and a compiler that works in the background."""
