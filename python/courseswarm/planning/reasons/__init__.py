"""Why students lack what they asked for, and who waits for which seats."""
