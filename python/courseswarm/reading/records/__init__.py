"""From tables to students, courses and pins."""
