"""The best circuits over a range of delays: shipped, searched under constraints, or drafted."""
