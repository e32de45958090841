"""Pictures of graphs: what they show, where each node goes, and how Matplotlib paints them."""
