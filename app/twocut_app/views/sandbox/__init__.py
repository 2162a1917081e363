"""The Sandbox: a scene to drag, whose cut follows."""
