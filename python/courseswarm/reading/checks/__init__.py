"""What is wrong, or probably wrong, with records whose cells could each be read."""
