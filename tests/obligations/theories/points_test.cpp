// Random terms seldom meet the premises of these rows, so they are tried on every small array.
#include "logic/terms/traverse.hpp"
#include "logic/values/evaluator.hpp"
#include "obligations/normal/normal_form.hpp"
#include "tests/obligations/kernel/support.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;
using namespace uriel::obligations;
using tests::Bench;

namespace {

/// Calls `check` with each array of up to three numbers from -1 to 3, and each x from -1 to 2.
void on_every_array(const Bench& bench, const std::function<void(Evaluator&)>& check) {
    Valuation values;
    Evaluator evaluator(values, {.unspecified = 0});
    for (int size = 0, arrays = 1; size <= 3; ++size, arrays *= 5) {
        for (int code = 0; code < 4 * arrays; ++code) {
            std::vector<Value> items;
            for (int rest = code / 4; std::ssize(items) < size; rest /= 5) {
                items.push_back(Value::of_number(rest % 5 - 1));
            }
            values = {{bench.term("a"), Value::array(items)},
                      {bench.term("n"), Value::of_number(size)},
                      {bench.term("x"), Value::of_number(code % 4 - 1)}};
            check(evaluator);
        }
    }
}

/// The implication holds, its premise is sometimes met, and each conjunct of that is needed.
void check_implication(const Bench& bench, Term fact) {
    REQUIRE(fact.is(Op::Implies));
    const Terms premises = conjuncts(fact[0]);
    int met = 0;
    std::vector<int> needed(premises.size());
    on_every_array(bench, [&](Evaluator& evaluator) {
        const auto fails = [&](Term premise) { return !evaluator.holds(premise).value(); };
        const auto failures = std::ranges::count_if(premises, fails);
        met += failures == 0 ? 1 : 0;
        if (fails(fact[1])) {
            REQUIRE(failures > 0);
            const auto first = std::ranges::find_if(premises, fails) - premises.begin();
            needed[static_cast<std::size_t>(first)] += failures == 1 ? 1 : 0;
        }
    });
    CHECK(met > 20);
    CHECK(std::ranges::count(needed, 0) == 0);
}

Term instance_of(std::string_view row, Term first, std::optional<Term> second = std::nullopt) {
    return schema_named(row)->instance(first, second.value_or(first));
}

} // namespace

TEST_CASE_METHOD(Bench, "sums are compared at every point of each", "[prover][schemas]") {
    for (const char* comparison :
         {"sum{i : Z | 0 <= i < x @ a[i]} - sum{i : Z | 1 <= i < n @ a[i] * a[i]} = 0",
          "x * sum{i : Z | 0 <= i < 2 @ a[i]} + 2 * sum{i : Z | 1 <= i < n @ a[i] - 1} <= 0",
          "sum{i, j : Z | 0 <= i < j < n @ a[i]} - sum{i, j : Z | 0 <= j < i < n @ a[i] - x} = "
          "0"}) {
        INFO(comparison);
        check_implication(*this, instance_of("sums compared point by point", term(comparison)));
    }
}

TEST_CASE_METHOD(Bench, "a sum over no finite range is not compared", "[prover][schemas]") {
    CHECK(instance_of("sums compared point by point", term("sum{i : Z | 0 <= i @ 0 * i} = 0")) ==
          nothing());
}

TEST_CASE_METHOD(Bench, "only a permutation may reorder a fold", "[prover][schemas]") {
    const Term index = bound(0, Type::integer());
    const Term map = IntervalFold{Op::Sum, zero(), term("n"), element_at(term("a"), index)}.term();
    IntervalFold fold{Op::Sum, one(), term("x"), index * index + term("x")};
    check_implication(*this, instance_of("a permutation reaches every point", map));
    check_implication(*this, instance_of("a sum in permuted order", fold.term(), map));
    fold.op = Op::Product;
    check_implication(*this, instance_of("a product in permuted order", fold.term(), map));

    const kernel::Sequent claim = sequent({}, "p");
    const Schema& row = *schema_named("a sum in permuted order");
    CHECK(Rules::schema(claim, row, map, map).premise().local.size() == 1);
    CHECK_THROWS_AS(Rules::schema(claim, row, map), kernel::Refused);
    CHECK_THROWS_AS(Rules::schema(claim, row, map, term("x")), kernel::Refused);
}

TEST_CASE_METHOD(Bench, "an equation in a range takes a variable away", "[prover][normal]") {
    const Definitions none;
    for (const char* text : {"#{i, j : Z | 0 <= i < n & 0 <= j < n & a[i] = j}",
                             "sum{i, j : Z | 0 <= i <= j < n & i + j = x @ a[i] * j}",
                             "sum{i, j : Z | 0 <= i < n & 0 <= j < n & 2 * j = i + x @ a[j]}"}) {
        const Term normal = Normaliser(none).normalise(term(text));
        CHECK_FALSE(any_subterm(
            normal, [](Term part) { return part.is_binder() && part.bindings().size() > 1; }));
        on_every_array(*this, [&](Evaluator& evaluator) {
            REQUIRE(evaluator.holds(equal(term(text), normal)) == true);
        });
    }
}

TEST_CASE_METHOD(Bench, "two bounds define a name only where they meet", "[prover][normal]") {
    const auto equations = [&](std::string_view bounds) {
        return kernel::Branch(sequent({bounds}, "a[x] > n")).equations().size();
    };
    CHECK(equations("x <= n & not (x < n)") == 1);
    CHECK(equations("x < n + 1 & n - 1 < x") == 1);
    CHECK(equations("x <= n & x >= n - 1") == 0);
    CHECK(equations("r <= n & r > n - 1") == 0);
}
