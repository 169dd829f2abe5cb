"""Methods without gradients that find a circuit near each promising local maximum."""
