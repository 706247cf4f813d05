// What `uriel test` checks on the way, and how it finds rare inputs.
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;

Finished tested(std::string_view text, const std::string& count = "100") {
    const TempFolder folder;
    return run_uriel({"test", folder.write("t.angel", text), "--no-cache", "--count", count});
}

void check_fails(std::string_view text, const std::string& message,
                 const std::string& count = "100") {
    const Finished finished = tested(text, count);
    CHECK(finished.status == 1);
    CHECK_THAT(finished.out, Contains("FAILED") && Contains(message));
}

TEST_CASE("Lemmas are tested", "[testing]") {
    const Finished right = tested("lemma l: forall n : N @ sum{i : N | i < n @ 2 * i + 1} = n * n");
    CHECK(right.status == 0);
    CHECK_THAT(right.out, Contains("l: passed, 100 inputs ran"));
    check_fails("lemma l: forall n : N @ n * n < 2 ^ n + 1", "input: n=3");
    check_fails("lemma l: forall n : N; a : array[n] of Z | n > 1 @ a[0] <= a[n - 1]", "n=2");
}

TEST_CASE("Values against an axiom fail no lemma", "[testing]") {
    const Finished finished = tested("const c : Z\naxiom big: c > 2\nlemma l: c * c > 4");
    CHECK_THAT(finished.out, !Contains("FAILED"));
}

TEST_CASE("Right code fails on a wrong invariant, variant or assertion", "[testing]") {
    const auto loop = [](const std::string& annotations, const std::string& last = "skip") {
        return "triple t var n, i : N code i := 0;\nwhile i < n " + annotations +
               " do i := i + 1 od;\n" + last + " post i = n end";
    };
    CHECK(tested(loop("invariant i <= n variant n - i", "assert i = n")).status == 0);
    check_fails(loop("invariant small: i < 5 variant n - i"),
                "t.angel:2: the invariant small does not hold: `i < 5` is false with i = 5");
    check_fails(loop("invariant i <= n variant n - 2 * i"), "the variant `n - 2 * i`");
    check_fails(loop("invariant i <= n variant n - i", "assert i /= 3"),
                "t.angel:3: the assertion does not hold");
}

TEST_CASE("What verifies does not fail", "[testing]") {
    const Finished finished = tested(R"(triple below_zero var x : Z
  code while x > 0 invariant true variant x do x := x - 5 od post x <= 0 end
const c : Z
axiom positive: c > 0
development by_an_axiom var x : Z spec x : [x = 1]
  step law assign(x := 1) proof have x = c => x > 0 end
end
function weight(x : Z) : N
triple ghost_without_code var x : Z ghost var g : Z
  code g := weight(x); x := x + 1 post g >= 0 end)");
    CHECK_THAT(finished.out, Contains("below_zero: passed") && Contains("by_an_axiom: passed") &&
                                 Contains("ghost_without_code: inconclusive"));
}

TEST_CASE("Right code fails on a wrong mid-condition", "[testing]") {
    check_fails(R"(development d
  var n, i : N
  spec i : [i = n]
  step law seqComp(i <= n & i * i <= 20)
  step law assign(i := 0)
  step law iter([i /= n], n - i)
  step law assignIV(i := i + 1)
end)",
                "t.angel:7: it is not so that");
}

TEST_CASE("Inputs move towards a branch that none has taken", "[testing]") {
    check_fails(R"(triple t var x, y, z : Z
  code z := 0; if 7 * x = 11 * 13 * 7 * 97 then if y = x * 3 - 40 then z := 1 else skip fi else skip fi
  post z = 0 end)",
                "x=13871", "1000");
    CHECK_THAT(
        tested("triple t var x : Z code if x * x < 0 then abort else skip fi post true end").out,
        Contains("no run was seen to take the guard `x * x < 0`"));
}

TEST_CASE("Arrays have long runs", "[testing]") {
    check_fails(R"(lemma l: forall s : seq of Z; i : N | i + 9 <= #s @
  exists j : Z | i < j < i + 9 @ s[j] /= s[i])",
                "is false", "400");
}

} // namespace
} // namespace uriel::tests
