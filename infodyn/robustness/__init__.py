"""What happens around one circuit: its landscape, its tolerances, and their figures."""
