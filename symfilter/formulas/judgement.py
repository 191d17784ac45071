"""The verdict on one step. It passes only in its natural reading, and fails only if that is sure.

A step is tried alone, then as one about known things, then with the document's other lines.
"""

from __future__ import annotations

from symfilter.formulas.attempts import Attempt, Claim, attempted
from symfilter.formulas.balls import TooLarge
from symfilter.formulas.comparison import Comparison
from symfilter.formulas.engine_symbols import PARAMETERS
from symfilter.formulas.excuses import habits
from symfilter.formulas.meanings import Meaning, Meanings
from symfilter.formulas.near_miss import is_near_miss
from symfilter.formulas.proving import Prover, is_proved_by_algebra
from symfilter.formulas.scopes import Expansion, definition_of
from symfilter.formulas.step import Outcome, Step, differs, fails, joined, unchecked
from symfilter.limits import SECONDS_TO_PROVE, SECONDS_TO_PROVE_A_STEP


def _is_symbolic_approximation(claim: Claim, comparison: Comparison) -> bool:
    return claim.is_approximate and bool(comparison.variables) and not comparison.is_rounded


def _is_a_slip(meaning: Meaning, comparison: Comparison) -> bool:
    """Rounded numbers may be those of a filter that was not tried."""
    if not meaning.is_plainest or (meaning.is_guessed and comparison.is_rounded):
        return False
    is_comparable = comparison.trial.parting and comparison.variables
    is_closed = is_comparable and set(comparison.unshared) <= PARAMETERS.keys() - {"N", "A_max"}
    return bool(is_closed) and is_near_miss(comparison)


class Judge:
    def __init__(self, meanings: Meanings, digits: int, is_strict: bool, is_typed: bool) -> None:
        self._meanings, self._digits = meanings, digits
        self._is_strict, self._is_typed = is_strict or is_typed, is_typed
        self._prover = Prover(SECONDS_TO_PROVE if is_typed else SECONDS_TO_PROVE_A_STEP)

    def outcome(self, step: Step) -> Outcome:
        left, right = (side.tree for side in step.sides)
        relation, domain = step.equation.relations[step.index], step.equation.domain
        if left is None or right is None:
            status, reason = max(side.problem for side in step.sides if side.problem)
            return Outcome(status, remark=reason)
        if relation == "?":
            return unchecked("its relation is not one that is judged")
        claim = Claim(left, right, relation == "~", domain, self._digits, not self._is_typed)
        if relation not in "=~":
            return self._inequality(step, claim, relation)
        alone = attempted(claim)
        if alone.holds:
            return self._held(step, claim, alone)
        return (
            self._by_known_things(step, claim)
            or self._by_other_lines(step, claim, alone)
            or self._on_its_own(step, claim, alone)
        )

    def _held(self, step: Step, claim: Claim, attempt: Attempt, why: str | None = None) -> Outcome:
        if not claim.has_unlike_units:
            return self._prover.outcome(attempt, why)
        status = "fails" if self._is_strict and not step.is_unsure else "differs"
        return Outcome(status, None, "the numbers agree, but the sides are in unlike units")

    def _by_known_things(self, step: Step, claim: Claim) -> Outcome | None:
        """By the standard polynomials and the engine, where it is said that they are meant."""
        tried: list[tuple[Meaning, Attempt]] = []
        for meaning in self._meanings.of(claim, step.scopes[0]):
            attempt = attempted(meaning.claim)
            if not attempt.holds:
                tried.append((meaning, attempt))
                continue
            failed = [a.comparison.trial.counter_example for m, a in tried if "pascal" in m.remark]
            is_other = failed and failed[0] and "pascal" not in meaning.remark
            remark = joined(meaning.remark, f"not for Pascal: {failed[0]}" if is_other else None)
            return self._held(step, meaning.claim, attempt, remark)
        return self._against_known_things(step, tried) if tried else None

    def _against_known_things(
        self, step: Step, tried: list[tuple[Meaning, Attempt]]
    ) -> Outcome | None:
        meaning, attempt = tried[0]
        comparison = attempt.comparison
        if not comparison.trial.counter_example or comparison.unknown_functions or step.is_unsure:
            return None
        if step.ambiguity(meaning.claim, attempt):
            return None
        if not meaning.is_asked_for:
            slips = (_is_a_slip(m, a.comparison) for m, a in tried)
            is_sure = not step.equation.is_restricted and any(slips)
            return fails(attempt, meaning.remark) if is_sure else None
        if comparison.unshared:
            is_open = set(comparison.unshared) <= {*PARAMETERS, "k"}
            if is_open and (self._is_typed or step.defined is None):
                return unchecked(f"it depends on {', '.join(comparison.unshared)}")
            return None
        if self._is_strict:
            return fails(attempt, meaning.remark)
        if step.defined in PARAMETERS:
            return differs(attempt, "the options give another value")
        if meaning.is_guessed:
            return differs(attempt, "it fits no filter that was tried: give --family and --order")
        excuse = next(habits(meaning.claim, attempt), None)
        return differs(attempt, excuse) if excuse else fails(attempt, meaning.remark)

    def _by_other_lines(self, step: Step, claim: Claim, alone: Attempt) -> Outcome | None:
        seen = {(claim.left, claim.right)}
        differing: tuple[Expansion, Attempt] | None = None
        stands_alone = not alone.comparison.unshared and bool(alone.comparison.variables)
        for scope in step.scopes:
            for lines in scope.expansions(claim.left, claim.right):
                if (lines.left, lines.right) in seen:
                    continue
                seen.add((lines.left, lines.right))
                other = claim.between(lines.left, lines.right)
                attempt = attempted(other)
                if attempt.holds and stands_alone and all(x.is_constant for x in lines.used):
                    return differs(alone, f"it holds only with the values of {lines}")
                if attempt.holds:
                    return self._held(step, other, attempt, f"with {lines}")
                leans = scope is step.scopes[0] and not stands_alone
                if leans and attempt.comparison.trial.parting and not attempt.comparison.unshared:
                    differing = lines, attempt
        if step.defined is not None and (outcome := self._definition(step, bool(differing))):
            return outcome
        return differing and self._against_other_lines(step, claim, *differing)

    def _definition(self, step: Step, can_be_compared: bool) -> Outcome | None:
        """None for such as f(2), where f is known."""
        own = definition_of(step.equation, step.index, 0)
        if (earlier := step.scopes[0].latest.get(own.target)) and not earlier.is_implied:
            return Outcome("defines", remark=f"in place of {earlier.place}")
        if can_be_compared:
            return None
        if not self._is_typed or not isinstance(own.target, str):
            return Outcome("defines")
        name = own.target.removesuffix("()")
        return Outcome("defines", remark=f"{name} is not one of the engine's quantities")

    def _against_other_lines(
        self, step: Step, claim: Claim, lines: Expansion, attempt: Attempt
    ) -> Outcome | None:
        if _is_symbolic_approximation(claim, attempt.comparison):
            return None
        is_sure = self._is_strict and step.is_understood(attempt.comparison)
        if is_sure and not step.ambiguity(claim.between(lines.left, lines.right), attempt):
            return fails(attempt, f"with {lines}")
        return differs(attempt, f"with {lines}")

    def _on_its_own(self, step: Step, claim: Claim, attempt: Attempt) -> Outcome:
        comparison = attempt.comparison
        if step.defined is not None:
            return Outcome("defines")
        if TooLarge in comparison.troubles and not comparison.variables:
            return Outcome("unreadable", remark="a value or a number of terms in it is too large")
        if not comparison.trial.counter_example and not attempt.is_vague:
            return unchecked("it has a value at too few of the points tried")
        if _is_symbolic_approximation(claim, comparison):
            return unchecked("it is an approximation in symbols")
        is_strict = self._is_strict and not step.equation.statement.is_inferred
        is_understood = step.is_understood(comparison)
        if comparison.unknown_functions and not is_understood:
            return unchecked(f"{', '.join(comparison.unknown_functions)} is not defined")
        if comparison.unshared and not (is_strict and is_understood):
            return unchecked(f"it depends on {', '.join(comparison.unshared)}")
        if excuse := step.ambiguity(claim, attempt):
            return differs(attempt, excuse)
        if not is_understood:
            return differs(attempt, "a mark or a remark beside it was not understood")
        if not is_strict and (excuse := next(habits(claim, attempt), None)):
            return differs(attempt, excuse)
        if is_strict or step.is_meant_as_an_identity(claim, comparison):
            return fails(attempt)
        return differs(attempt, "it may be a condition or an approximation")

    def _inequality(self, step: Step, claim: Claim, relation: str) -> Outcome:
        meanings = self._meanings.of(claim, step.scopes[0])
        claim = next((each.claim for each in meanings if each.is_asked_for), claim)
        comparison = claim.compared(claim.left, claim.right)
        if comparison.variables or comparison.unknown_functions:
            return unchecked("an inequality in symbols is a condition, not an identity")
        values = comparison.values_at(next(comparison.points()))
        if not values or not all(x.imag.contains(0) for x in values):
            return unchecked("it has no real value")
        low, high = (x.real for x in values[:: 1 if "<" in relation else -1])
        if low < high or ("=" in relation and is_proved_by_algebra(comparison)):
            return Outcome("proved")
        if not low > high:
            return unchecked("the sides are equal to all the digits known")
        if self._is_strict and not step.is_unsure:
            return fails(Attempt(comparison))
        return differs(Attempt(comparison), "it may show that a test is not met")
