"""Reading graphs and node lists, and writing files safely."""
