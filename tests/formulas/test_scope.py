"""The order in which other lines are put into a formula."""

from symfilter.formulas.scopes import Definition, Scope
from symfilter.formulas.sources import Place
from symfilter.notation.expression import Call


def test_names_of_one_chain_are_taken_by_their_place_and_not_in_the_order_of_a_set():
    names = tuple("pxbqwmcy")
    chain = {name: Definition(name, (), ("u",), Place(1), 0) for name in sorted(names)}
    *_, last_in_turn, _ = Scope(chain, chain).expansions(Call("+", names), "v")
    assert tuple(each.target for each in last_in_turn.used) == names[::-1]
