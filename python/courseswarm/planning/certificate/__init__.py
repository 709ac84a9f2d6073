"""The evidence for a plan's bounds, as certificate.json holds it. docs/proofs.md has the format."""
