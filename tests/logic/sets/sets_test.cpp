#include "logic/sets/evaluator.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace logic;
using sets::SetOp;
using sets::to_b;

Term listed(SetOp op, std::initializer_list<std::int64_t> numbers) {
    Terms items;
    for (const std::int64_t number : numbers) {
        items.push_back(numeral(number));
    }
    return make(op, items);
}

Term set(std::initializer_list<std::int64_t> numbers) {
    return listed(SetOp::Enumeration, numbers);
}

Term sequence(std::initializer_list<std::int64_t> numbers) {
    return listed(SetOp::Sequence, numbers);
}

Term op(std::string_view spelling, std::initializer_list<Term> operands) {
    return make(sets::find_operator(spelling, operands.size()).value(), operands);
}

std::string value_of(Term term) {
    const sets::Interpretation nothing;
    const std::optional<Value> value = sets::Evaluator(nothing).evaluate(term);
    return value ? to_b(*value, term.type()) : "?";
}

} // namespace

TEST_CASE("B's operators have their values", "[sets]") {
    const Term r = sequence({2, 3, 3});
    const Term naturals = *sets::builtin("NATURAL");
    const Term one = numeral(1);
    const std::vector<std::pair<Term, std::string>> cases{
        {op("/", {numeral(-7), numeral(2)}), "-3"},
        {op("/", {numeral(7), numeral(-2)}), "-3"},
        {op("/", {numeral(-7), numeral(-2)}), "3"},
        {op("**", {numeral(0), numeral(0)}), "1"},
        {op("/\\", {naturals, set({-1, 4})}), "{4}"},
        {op("POW1", {set({1, 2})}), "{{1}, {1, 2}, {2}}"},
        {op("<+", {r, sequence({9})}), "{1 |-> 9, 2 |-> 3, 3 |-> 3}"},
        {op(";", {r, *sets::builtin("succ")}), "{1 |-> 3, 2 |-> 4, 3 |-> 4}"},
        {op("closure1", {sequence({2, 3})}), "{1 |-> 2, 1 |-> 3, 2 |-> 3}"},
        {op("[", {op("closure", {r}), set({2, 7})}), "{2, 3, 7}"},
        {op("iterate", {r, numeral(2)}), "{1 |-> 3, 2 |-> 3, 3 |-> 3}"},
        {op("><", {sequence({5}), sequence({6})}), "{1 |-> (5 |-> 6)}"},
        {op("||", {sequence({5}), sequence({6})}), "{1 |-> 1 |-> (5 |-> 6)}"},
        {op("fnc", {op("~", {r})}), "{2 |-> {1}, 3 |-> {2, 3}}"},
        {op("|>>", {r, set({3})}), "{1 |-> 2}"},
        {op("\\|/", {r, numeral(2)}), "{1 |-> 3}"},
        {op("rev", {op("->", {one, sequence({2})})}), "{1 |-> 2, 2 |-> 1}"},
        {op("card", {op(">->", {set({1, 2}), set({1, 2, 3})})}), "6"},
        {op("card", {op("perm", {set({1, 2, 3})})}), "6"},
        {op("card", {*sets::builtin("NAT")}), "2147483648"},
        {op("min", {naturals}), "0"},
        {op(":", {r, op("-->", {naturals, naturals})}), "FALSE"},
        {op(":", {r, op("+->", {naturals, naturals})}), "TRUE"},
        {op(":", {naturals, op("FIN", {naturals})}), "FALSE"},
        // Outside their domains.
        {op("/", {one, numeral(0)}), "?"},
        {op("mod", {numeral(-1), numeral(2)}), "?"},
        {op("card", {naturals}), "?"},
        {op("max", {naturals}), "?"},
        {op("(", {r, numeral(4)}), "?"},
        {op("(", {op("~", {r}), numeral(3)}), "?"},
        {op("size", {op("~", {r})}), "?"},
        {op("/|\\", {r, numeral(4)}), "?"},
    };
    for (const auto& [term, value] : cases) {
        INFO(to_b(term));
        CHECK(value_of(term) == value);
    }
}

TEST_CASE("A quantifier over an infinite set is settled only by a witness", "[sets]") {
    const Terms x{variable("x", Type::integer())};
    const Term natural = sets::member(x[0], *sets::builtin("NATURAL"));
    CHECK(value_of(forall(x, implies(natural, less(x[0], numeral(3))))) == "FALSE");
    CHECK(value_of(forall(x, implies(natural, make(Op::Ne, {x[0], numeral(77)})))) == "FALSE");
    CHECK(value_of(forall(x, implies(natural, make(Op::Ne, {make(Op::Mod, {x[0], numeral(2)}),
                                                            numeral(77)})))) == "?");
    CHECK(value_of(exists(x, both(natural, less(x[0], numeral(0))))) == "FALSE");
}

TEST_CASE("Formulas are written in B's notation", "[sets]") {
    const Term x = variable("x", Type::integer());
    const Term a = variable("A", Type::set(Type::integer()));
    const Term p = variable("p", Type::boolean());
    const Term inside = sets::member(x, a);
    const Term doubling = sets::lambda(Terms{x}, inside, times(x, numeral(2)));
    CHECK(to_b(op("\\/", {op("/\\", {a, a}), a})) == "(A /\\ A) \\/ A");
    CHECK(to_b(both(either(inside, p), negation(inside))) == "(x : A or p = TRUE) & not(x : A)");
    CHECK(to_b(equal(p, inside)) == "p = bool(x : A)");
    CHECK(to_b(op("(", {doubling, x})) == "%x_1.(x_1 : A | x_1 * 2)(x)");
    CHECK(to_b(op("~", {op(";", {doubling, *sets::builtin("succ")})})) ==
          "(%x.(x : A | x * 2) ; succ)~");
    CHECK(to_b(minus(x, minus(x, numeral(1)))) == "x - (x - 1)");
    CHECK(to_b(op("..", {numeral(-2), numeral(-1)})) == "-2 .. -1");
    CHECK(to_b(sets::field(sets::record({"b", "a"}, {x, a}), "b")) == "rec(a : A, b : x)'b");
    CHECK_THROWS_WITH(op("<|", {a, a}), "`<|` cannot take POW(INTEGER) and POW(INTEGER)");
}

} // namespace uriel::tests
