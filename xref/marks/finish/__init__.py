"""Surface finish: the old classes ∇1 to ∇14, and Ra and Rz."""
