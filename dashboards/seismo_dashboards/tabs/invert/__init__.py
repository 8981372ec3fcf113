"""The Invert tab's views."""
