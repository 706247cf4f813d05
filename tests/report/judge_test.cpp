// An item is verified only from evidence, however the rest of it was put together.
#include "engine/laws/correctness.hpp"
#include "report/results/judge.hpp"
#include "tests/support/angel.hpp"

#include <ranges>
#include <utility>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using engine::Item;
using report::Status;

Status status_of(const Item& item) {
    obligations::Prover prover;
    return report::judge(item, prover).status;
}

/// The focus moves into a block and a loop, to the right, back to the left and out.
Item counting(const std::string& start) {
    return derive_text(R"(development d const n : N var x : Z spec x : [x = n]
        step law varInt(k : N)
        step law seqComp(x <= n)
        step at 2 law iter([x < n], n - x)
        step at 2 law assign(x := x + 1)
        step at program skip
        step law assign(k, x := 0, )" +
                       start + ") end")
        .item;
}

} // namespace

TEST_CASE("a development with any obligation dropped is not verified", "[judge]") {
    const Item right = counting("0");
    REQUIRE(status_of(right) == Status::Verified);
    std::size_t dropped = 0;
    for (std::size_t step = 0; step < right.steps.size(); ++step) {
        for (std::size_t i = 0; i < right.steps[step].owes.size(); ++i, ++dropped) {
            Item item = right;
            item.steps[step].owes.erase(item.steps[step].owes.begin() +
                                        static_cast<std::ptrdiff_t>(i));
            CHECK(status_of(item) == Status::Unproved);
        }
    }
    CHECK(dropped >= 3);

    Item wrong = counting("n + 1");
    REQUIRE(status_of(wrong) == Status::Refuted);
    SECTION("nor with a false one exchanged for a true one") {
        wrong.steps.back().owes = right.steps.back().owes;
    }
    SECTION("nor with a true one that claims to be the false one's written proof") {
        for (auto&& [owed, truth] :
             std::views::zip(wrong.steps.back().owes, right.steps.back().owes)) {
            owed.unaided = std::exchange(owed.obligation, truth.obligation);
        }
    }
    SECTION("nor without the step that owes it") {
        wrong.steps.pop_back();
    }
    SECTION("nor without its refinement") {
        wrong.steps.back().owes.clear();
        wrong.correctness = nullptr;
    }
    CHECK(status_of(wrong) == Status::Unproved);
}

TEST_CASE("the refinement must lead from the specification to code", "[judge]") {
    Item open =
        derive_text("development d var x : Z spec x : [x > 0] step law strPost(x = 1) end").item;
    REQUIRE(status_of(open) == Status::Incomplete);
    open.incomplete.reset();
    CHECK(status_of(open) == Status::Unproved);

    Item other = counting("0");
    engine::Correctness claim = *other.correctness;
    SECTION("another specification") {
        claim.specification = open.correctness->specification;
    }
    SECTION("another scope") {
        claim.scope = open.correctness->scope;
    }
    other.correctness = std::make_shared<const engine::Correctness>(claim);
    CHECK(status_of(other) == Status::Unproved);
}

TEST_CASE("an item with no steps is verified only when it has nothing to show", "[judge]") {
    CHECK(status_of(Item()) == Status::Unproved);
    CHECK(status_of(Item{.kind = "lemma"}) == Status::Unproved);
    CHECK(status_of(derive_text("development d spec skip end").item) == Status::Verified);
    obligations::Prover prover;
    CHECK(status_of(read_text("lucid s first j = 0 next j = j end").tasks.at(0).derive(prover)) ==
          Status::Verified);
}

} // namespace uriel::tests
