"""Terms that explain themselves wherever the page's text uses them."""

TERMS = {
    "mutual information": "How much seeing the output shrinks your doubt about the input, "
    "on average. It is counted in bits.",
    "λ": "The relaxation rate: how fast the circuit forgets where it started. "
    "Its memory lasts about 1/λ, one relaxation time.",
    "τ": "The delay between reading the input and reading the output, counted in relaxation "
    "times: τ = λt. A circuit cannot win just by being slow.",
    "p₀": "The start: the chances of the four states (x, z) at time 0, when the input is read. "
    "They sum to 1, and say how much there is to know about z.",
    "ceiling": "The fastest rate allowed. The sliders end there, and no optimum has a faster rate.",
    "hull": "The most information that any circuit of a model is known to carry, at each delay. "
    "Each of its points may belong to a different circuit.",
    "bit": "The unit of information. At 1 bit the output settles a fifty-fifty question about "
    "the input; at 0 it is no better than a guess.",
    "t*": "The most informative delay. The output needs time to respond, but the longer you "
    "wait, the more the circuit forgets.",
    "dissipation": "The entropy that the stationary circuit produces by turning round its ring, in "
    "nats per relaxation time. It is 0 at equilibrium, and infinite if the ring can never run "
    "backward. Any other start costs more or less than this at first; Landscape shows how much.",
}
