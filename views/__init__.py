"""Results for people to look at: pages, pictures and typeset tables. Floats only place ink."""
