"""The wording that the app's own sentences share with the reports."""

from courseswarm.planning.wording import count, day, label

__all__ = ["count", "day", "label"]
