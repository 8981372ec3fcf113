"""From a profile to what could be measured on it."""
