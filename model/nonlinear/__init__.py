"""What capacities beyond the affine ones need: polynomials, curves and algebraic numbers."""
