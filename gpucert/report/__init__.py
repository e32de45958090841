"""Results for people: terminal tables, CSV, plots and HTML pages."""
