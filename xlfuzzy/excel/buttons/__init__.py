"""The ribbon's buttons. `commands` lists them."""
