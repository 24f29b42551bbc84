"""Does the verdict rule keep its promises? It is tried on simulated people whose effects are known."""
