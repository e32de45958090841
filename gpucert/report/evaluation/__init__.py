"""An evaluation for people: its figures, its page, its folder and its terminal summary."""
