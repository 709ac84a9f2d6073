"""What the app keeps in its folder. docs/app.md gives the layout, which is released for good."""
