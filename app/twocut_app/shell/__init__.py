"""The page around the views, and the server behind it."""
