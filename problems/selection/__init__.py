"""The best portfolio of products at every cost."""
