"""Results as plain records. `gpucert.api.results` adds the methods that save and show them."""
