"""Cells that combine objectives: requests and prerequisites."""
