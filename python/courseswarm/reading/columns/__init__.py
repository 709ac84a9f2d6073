"""Columns that only their cells can place, and what to say of those that feed no field."""
