"""From a tableau to cuts in the variables of its model."""
