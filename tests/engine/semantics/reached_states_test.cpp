#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

// The last conjunct first fails after 41 turns, in a state that neither chance nor a solver finds.
constexpr const char* scrambling = R"(
function h(k : N) : Z = if k = 0 then 7 else (h(k - 1) * 31 + 11) mod 1000003 decreases k
predicate kept(k, x, y : Z) =
  0 <= k <= 400 & x = h(k) & y = sum{i : Z | 0 <= i < k @ h(i)} & y mod 100003 /= 61476
triple annotated
  var k, x, y : Z
  code k, x, y := 0, 7, 0;
       while k < 400 invariant kept(k, x, y) variant 400 - k
       do k, x, y := k + 1, (x * 31 + 11) mod 1000003, y + x od
  post x = h(400)
end
development derived
  var k, x, y : Z
  spec k, x, y : [x = h(400)]
  step law seqComp(kept(k, x, y))
  step law assign(k, x, y := 0, 7, 0)
  step law iter([k < 400], 400 - k)
  step law assignIV(k, x, y := k + 1, (x * 31 + 11) mod 1000003, y + x)
end
)";

TEST_CASE("A state that only a run reaches refutes an invariant", "[semantics]") {
    const report::Report report = verify_text(scrambling, "a.angel", {"--timeout", "2"});
    for (const char* name : {"annotated", "derived"}) {
        const report::ItemResult& item = item_named(report, name);
        REQUIRE(item.status == report::Status::Refuted);
        const auto refuted = std::ranges::find(item.obligations, report::Outcome::Refuted,
                                               &report::ObligationResult::status);
        CHECK_THAT(report::to_string(refuted->counterexample), Catch::Contains("y = 22682702"));
    }
}

} // namespace
} // namespace uriel::tests
