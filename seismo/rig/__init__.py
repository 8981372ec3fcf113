"""Generators, digitisers, simulated ground and the stepped-sine procedure."""
