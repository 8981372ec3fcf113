"""Saved projects, and surveys of many sites."""
