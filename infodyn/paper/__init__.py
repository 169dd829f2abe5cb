"""What the paper says: its claims, checked, and the optima of its symmetric families."""
