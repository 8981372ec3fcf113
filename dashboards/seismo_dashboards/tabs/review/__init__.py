"""The Review tab's views."""
