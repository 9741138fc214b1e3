"""A self-hosting Forth-2012 on SUBLEQ. `system/` is its source, and `images/` what that builds."""
