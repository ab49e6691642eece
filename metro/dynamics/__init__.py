"""GOST 8.508-84, clause 2.6 and appendix 4: from a recorded response to a dynamic model."""
