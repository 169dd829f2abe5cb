"""Tests of a plan against the rest of its table. Where a guess is in doubt, the user is asked."""
