"""MI 3592-2017: the characteristics that a type-approval test must find.

Functions take arrays and return frozen dataclasses. Leading axes of the readings are separate data sets.
"""
