"""The settings, and the calendar and conventions that they give to every table."""
