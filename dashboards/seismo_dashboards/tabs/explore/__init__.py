"""The Explore tab's views."""
