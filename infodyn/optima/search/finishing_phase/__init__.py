"""Steps that turn the best local maximum into the one exact circuit that is reported."""
