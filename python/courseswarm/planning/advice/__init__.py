"""What the core's search for advice needs from Python, and its changes as courses."""
