"""What one tab has open, and the work that it is waiting for."""
