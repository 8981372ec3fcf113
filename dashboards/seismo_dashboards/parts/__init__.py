"""Plots and widgets that several tabs share."""
