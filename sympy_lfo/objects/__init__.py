"""The public classes and functions: each checks its arguments, and makes one call to the folder of its subject."""
