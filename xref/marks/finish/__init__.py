"""The old surface finish classes, ∇1 to ∇14."""
