"""Population methods that find a circuit near each promising local maximum."""
