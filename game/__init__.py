"""The engine, the rules and the outputs."""
