"""GOST 8.508-84: the static characteristics of one instrument, and of a lot.

Leading axes of the errors are separate data sets, read in one order.
"""
