"""The Hardware tab's views."""
