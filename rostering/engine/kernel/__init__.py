"""Terms as flat tables, and the compiled code that adds them up. It explains nothing."""
