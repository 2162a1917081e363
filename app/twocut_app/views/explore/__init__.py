"""The Explore view: every pair of a tableau, and the cuts of one."""
