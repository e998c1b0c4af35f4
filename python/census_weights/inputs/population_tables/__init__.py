"""Tables of counts as statistical offices print them."""
