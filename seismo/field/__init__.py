"""From records to measurements."""
