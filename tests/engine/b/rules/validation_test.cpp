#include "engine/b/rules/validation/pitfalls.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rules.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Status;

/// The result of the first rule.
report::ItemResult validated(const std::string& rules, const std::string& theory_name = "T") {
    const std::string text = fmt::format("THEORY {} IS {} END", theory_name, rules);
    return verify_text(text, "rules.pmm", {"--only", theory_name + ".1"}).items.at(0);
}

std::string joined(const std::vector<std::string>& lines) {
    return fmt::format("{}", fmt::join(lines, "\n"));
}

TEST_CASE("each pitfall has its warning", "[rules][validation]") {
    const auto [rules, warning] = GENERATE(table<const char*, const char*>({
        {"e : FIN(s) => 0 <= card(e)", "a dead joker becomes a new identifier: `s`"},
        {"(a - b) - c == (a - c) - b", "ambiguous: the rule can be read with `a - b` on integers"},
        {"a - a == 0", "`a - a` matches both integers and sets"},
        {"binhyp(#x.P) => P", "`P` stands both inside and outside the scope of `x`"},
        {"binhyp(x = kk) => (x == kk)", "add `blvar(Q) & Q\\(x)`"},
        {"btest(0 < x) => 0 <= x - 1", "normalised to `btest(0 + 1 <= x)`, which never succeeds"},
        {"btest(a + 1 <= b) => a <= b", "only compares two numerals"},
        {"binhyp(x : NATURAL) => -1 <= x", "normalised to `x : INTEGER & 0 <= x`"},
        {"P <=> P", "it splits goals first"},
        {"[x := 1](x = 1)", "goals hold no substitutions"},
        {"btest(a /= b) => a = a", "compares spellings"},
        {"bsearch(Q, P, R) & P => P", "at any operator"},
        {"first([a]) == a", "also matches `a` with several items"},
        {"a + b == b + a", "the rule loops"},
        {"P => P => P", "read as `(a => b) => c`"},
        {"P or Q & P => P", "read as `(a or b) & c`"},
        {"binhyp(a < b) & binhyp(b < a) => a = b", "conditions contradict each other"},
    }));
    CHECK_THAT(joined(validated(rules).warnings), Contains(warning));
}

TEST_CASE("a PatchProver is not normalised", "[rules][validation]") {
    CHECK(validated("btest(0 < x) => 1 <= x", "PatchProverA0").warnings.empty());
    CHECK_THAT(joined(validated("a < a + 1", "PatchProverA0").warnings),
               Contains("write `a + 1 <= a + 1`"));
}

TEST_CASE("good rules draw no warning", "[rules][validation]") {
    for (const auto& item : verify_file(source_path("examples/rules/Library.pmm")).items) {
        CAPTURE(item.name);
        CHECK(joined(item.warnings).empty());
    }
}

TEST_CASE("loops are found through other rules, and only where guards allow", "[rules]") {
    const auto [rules, expected] = GENERATE(table<const char*, const char*>({
        {"a * a == a * a * a / a", "`a * a` leads to `a * a * a / a`"},
        {"a < b == a + 1 <= b", "leads to `a + 1 <= b`"},
        {"b = a => a = b", "leads to `b = a`"},
        {"dom(r~) == ran(r); ran(r) == dom(r~)", "through T.2"},
        {"/* forward */ a <= b => a <= b + 1", "leads to `a <= b + 1`"},
        {"binhyp(0 <= a) => (a + b == a + (b + 0))", "applies again"},
        {"/* forward */ a = b => b = a", ""},
        {"btest(2 <= p) => (n ** p == n * n ** (p - 1))", ""},
        {"[a, b](1) == [a](1)", ""},
    }));
    CAPTURE(rules);
    const std::string found = engine::b::rules::loops(theory(rules)).at(0);
    CHECK_THAT(found, Contains(expected));
    CHECK(found.empty() == std::string(expected).empty());
}

TEST_CASE("what is not verified says why", "[rules][validation]") {
    const auto [rules, reason] = GENERATE(table<const char*, const char*>({
        {"binhyp(x : BYTE) => x <= top", "names the constants `BYTE`, `top`"},
        {"{x | x : A} == A", "holds under `x\\A`"},
        {"size([a]) == 1", "`a` is the list `a1, a2`"},
        {"!x.(x : A => x : B) => A <: B", "`bfresh` makes a variable"},
        {"a * b == b * a", "holds with `a * b` on integers, but not with `a * b` on sets"},
        {"a = b == btrue & b = a", "write `a == (b & c)`"},
        {"a + 1 : a", "`a` in `a + 1 : a` is INTEGER where POW(INTEGER) is needed"},
        {"not(a = b) & a = c => not(b = c)", "mark the rule `/* forward */`"},
    }));
    const report::ItemResult item = validated(rules);
    CHECK(item.status != Status::Verified);
    CHECK_THAT(
        joined(item.obligations.empty() ? item.steps.at(0).failure : item.obligations[0].notes),
        Contains(reason));
}

TEST_CASE("a counterexample gives values to the jokers", "[rules][validation]") {
    const auto values = validated("binhyp(a * a = 9) & binhyp(P) => 0 <= a").obligations.at(0);
    CHECK(report::to_string(values.counterexample) == "P = btrue, a = -3");
}

} // namespace
} // namespace uriel::tests
