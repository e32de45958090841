"""Rows of cells from delimited text and spreadsheets, and what their columns mean."""
