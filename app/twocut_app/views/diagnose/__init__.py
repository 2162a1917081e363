"""The Diagnose view: why this cut, why no cut, and is it valid?"""
