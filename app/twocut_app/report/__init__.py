"""The results of dives and studies as sentences, tables, CSV, JSON and one HTML page."""
