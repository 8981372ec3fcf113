"""From a profile to a decision: liquefaction and site class."""
