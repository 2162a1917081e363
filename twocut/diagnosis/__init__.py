"""Why this cut, why no cut, and is it valid?"""
