"""All checks, in the order in which they are reported."""

from infodyn.paper.claims import formulas, free_start, ranking, steady_state
from infodyn.paper.claims.evidence import Evidence
from infodyn.paper.claims.finding import Finding

CHECKS = (*steady_state.CHECKS, *free_start.CHECKS, *ranking.CHECKS, *formulas.CHECKS)


def verify(evidence: Evidence) -> list[Finding]:
    """Judge every claim."""
    return [check(evidence) for check in CHECKS]
