"""The Field data tab's views."""
