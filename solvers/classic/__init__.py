"""The other methods that Georgescu and Ciurea list in "An algorithm for minimum flows".

Each is a method for one λ on the residual network of minimum flow. Below, c is the greatest finite
residual capacity once denominators are cleared.
"""
