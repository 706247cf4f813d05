#include "engine/proofs/layout.hpp"
#include "engine/proofs/proving.hpp"
#include "obligations/prover.hpp"
#include "report/latex/latex.hpp"
#include "report/results/findings.hpp"
#include "report/text/line_breaking.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>
#include <ranges>
#include <sstream>

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using namespace engine;
using Catch::Contains;
using obligations::Outcome;
using report::Status;

constexpr std::string_view calculation = R"(lemma grows: forall x : N @ x <= 2 * x
lemma chain: forall x : N @ x <= 3 * x
proof
  have small: x < x + 1
  calc x
    <= { grows(x), "100% & more" }
       2 * x
    LINK { small }
       3 * x
end)";

std::string with_link(std::string_view sign) {
    std::string text(calculation);
    return text.replace(text.find("LINK"), 4, sign);
}

TEST_CASE("each line is an obligation, and the claim leans on them all", "[proofs]") {
    const report::Report report = verify_text(with_link("<="));
    const report::ItemResult& chain = item_named(report, "chain");
    CHECK(chain.status == Status::Verified);
    std::vector<int> lines;
    std::ranges::transform(chain.obligations, std::back_inserter(lines),
                           &report::ObligationResult::line);
    CHECK(lines == std::vector{4, 6, 8, 5, 0});
    CHECK(chain.obligations.back().depends_on.size() == 5); // and the lemma
    CHECK(chain.obligations.back().oracles.empty());
}

TEST_CASE("a wrong link is reported at its line, and leaves a true claim unproved", "[proofs]") {
    const report::Report report = verify_text(with_link("<"));
    const auto findings = report::findings_of(item_named(report, "chain"));
    REQUIRE(findings.size() == 2);
    CHECK(findings[0].status == Status::Refuted);
    CHECK(findings[0].line == 8);
    CHECK_THAT(findings[0].source, Contains("< { small }"));
    CHECK_THAT(to_string(findings[0]), Contains("counterexample: x = 0"));
    CHECK(findings[1].status == Status::Unproved);
    CHECK_THAT(to_string(findings[1]), Contains("line 8, which is refuted"));
}

TEST_CASE("a calculation is set out as Dijkstra's are", "[proofs]") {
    const report::Report report = verify_text(with_link("<="));
    CHECK(item_named(report, "chain").steps[0].proof == R"(proof
  have small: x < x + 1
  calc
       x
    <=   { grows(x), "100% & more" }
       2 * x
    <=   { small }
       3 * x
end)");
    std::ostringstream out;
    report::write_latex(out, report);
    CHECK_THAT(out.str(), Contains(R"(\link{7}{$ \leq $}{$ \{ \name{small} \} $})") &&
                              Contains(R"(100\ascii{37} \ascii{38})"));
}

TEST_CASE("a proof that is printed reads back as the same proof", "[proofs]") {
    const auto proof_of = [](std::string_view proof) {
        const auto module =
            read_text(fmt::format("lemma one: forall x, y : Z @ x + y = y + x\n"
                                  "lemma two: forall p, q : Bool; s : set of Z; k : Z @ true\n{}",
                                  proof));
        REQUIRE(module.errors.empty());
        obligations::Prover prover;
        return proofs::proof_text(module.tasks.back().derive(prover).steps[0]);
    };
    const std::string printed = proof_of(R"(using forall t : Z | t > k @ one(t, k), one proof
        obtain u, v : Z | u < v using one(k)
        cases p -> calc (p => q) <== {"why"} q & u < v <=> (forall i : Z @ i in s)
           [] q -> cases true -> calc s = {} {u} subset s end
        end end)");
    CHECK(proof_of(printed) == printed);
    CHECK_THAT(printed, Contains("<==   { \"why\" }") && Contains("obtain u, v : Z | u < v"));
}

TEST_CASE("the kernel refuses a proof that was put together wrongly", "[proofs]") {
    const Vocabulary names("x : Z");
    const auto outcome = [&](const WrittenProof& proof) {
        const Owed claim{std::make_shared<const obligations::Obligation>(
            names.scope().claim(names.term("x > 0")))};
        obligations::Prover prover;
        return prover.discharges(proofs::of_claim(claim, proof).back().obligation);
    };
    // A line that is cited, but was never proved.
    CHECK_FALSE(outcome({.hints = {{.sort = Hint::Sort::Line,
                                    .statement = names.term("forall k : Z @ k > 0"),
                                    .arguments = {names.term("x")}}}}));
    // A calculation whose ends are said to be related as its links do not relate them.
    CHECK_FALSE(outcome({.lines = {{.sort = ProofLine::Sort::Calculation,
                                    .line = 1,
                                    .formula = names.term("x > 0"),
                                    .links = {{1, "=", {}, names.term("x = x")},
                                              {1, "=", {}, names.term("0 = 0")}}}}}));
    // Cases that are said to be exhaustive by another formula than their own.
    CHECK_FALSE(outcome(
        {.lines = {{.sort = ProofLine::Sort::Cases,
                    .line = 1,
                    .lines = {{.sort = ProofLine::Sort::Case,
                               .formula = names.term("x > 0"),
                               .lines = {{.line = 2, .formula = names.term("x > 0")}}}}}}}));
}

TEST_CASE("a step's proof has no type that the step's obligation lacks", "[proofs]") {
    const Vocabulary outer("x : N");
    const Vocabulary inner("x : Z");
    const Owed claim{
        std::make_shared<const obligations::Obligation>(inner.scope().claim(inner.term("x >= 0")))};
    const WrittenProof proof{.lines = {{.line = 1, .formula = outer.term("x >= 0")}}};
    obligations::Prover prover;
    CHECK(prover.prove(proofs::of_step({claim}, proof, outer.scope()).back().obligation).outcome ==
          Outcome::Refuted);
}

TEST_CASE("faults in proofs, ghosts and lets are input errors at their place", "[proofs]") {
    struct Fault {
        std::string_view text;
        std::string_view message;
    };
    constexpr std::string_view above = "lemma grows: forall x : N @ x <= 2 * x\n";
    for (const Fault& fault : std::vector<Fault>{
             {"lemma a: true using grwos(1)", "unknown lemma `grwos`; did you mean `grows`?"},
             {"lemma a: true using grows(1, 2)", "cannot take 2"},
             {"lemma a: true using grows(true)", "expected Z"},
             {"lemma a: true using 1 < 2", "a hint is a name"},
             {"lemma a: forall n : N @ n >= 0 using a(n)", "only after `by induction on`"},
             {"lemma a: true proof calc 1 < 2 > 0 end", "does not compose"},
             {"lemma a: true proof calc 1 end", "expected a link"},
             {"lemma a: true proof hvae true end", "`have`, `obtain`"},
             {"lemma a: true proof cases true -> have b: true end have true using b end",
              "unknown lemma `b`"},
             {"lemma a: true proof cases true -> obtain k : Z | true end have k = k end",
              "unknown name `k`"},
             {"development d var x : Z spec x : [true] step law skipIntro() using grows(y) end",
              "unknown name `y`"},
             {"development d var x : Z spec assert x > 0\nend", "stands in the code of a triple"},
             {"development d var x : Z ghost var g : Z spec x : [true] step law assign(x := g) end",
              "`g` is a ghost"},
             {"triple t var a : array[2] of Z ghost var g : Z code a[g] := 0 post true end",
              "`g` is a ghost"},
             {"triple t ghost var g : N var a : array[g] of Z code skip post true end",
              "only a ghost's type"},
             {"triple t var x : Z ghost var g : Z code (val k : Z @ x := k)(g) post true end",
              "be passed to a procedure"},
             {"triple t var x : Z code [[ ghost var g : Z @ x :in {g} ]] post true end",
              "`g` is a ghost"},
             {"triple t code while false invariant a: true invariant a: true do skip od post true "
              "end",
              "already has an invariant `a`"},
             {"let f(x : Z) = x > 0 lemma a: f", "has parameters"},
             {"let f(x : Z) = x > 0 lemma a: f(1, 2)", "takes 1 argument, not 2"}}) {
        INFO(fault.text);
        const report::Report report = verify_text(fmt::format("{}{}", above, fault.text));
        REQUIRE(report.errors.size() == 1);
        CHECK(report.errors[0].position.line == 2);
        CHECK_THAT(report.errors[0].message, Contains(std::string(fault.message)));
    }
}

TEST_CASE("the final program has no assertion and no ghost", "[proofs]") {
    const report::Report report = verify_text(R"(
        triple t
          var x : Z
          ghost var g : Z
          code g := #{k : Z | k * k > x}; x, g := 0, 0;
               while x < 3 invariant a: x <= 3 invariant b: g = x variant 3 - x
               do [[ ghost var h : Z @ h := g; assert h = x; x, g := x + 1, h + 1 ]] od;
               if x = 3 then assert g = 3 fi
          post g = 3
        end)");
    CHECK(item_named(report, "t").status == Status::Verified);
    CHECK(item_named(report, "t").program ==
          "x := 0;\nwhile x < 3\n  invariant a: x <= 3\n  variant "
          "3 - x do\n  x := x + 1\nod;\nif x = 3 then\n  skip\nelse\n  "
          "skip\nfi");
}

TEST_CASE("formulas keep the names of their lets, and mean the same", "[proofs]") {
    const auto module = read_text(R"(
        development d
          const n : N
          const a : array[n] of Z
          var k, s : Z
          let zeros(from, to : Z) = forall i : Z | from <= i < to @ a[i] = 0
          let inv = 0 <= k <= n & s = k * k & zeros(0, k)
          spec k, s : [inv, inv & (forall j : Z | j < k @ zeros(j, k + 1))]
          step law assign(k, s := k + 1, 0)
        end)");
    obligations::Prover prover;
    const Step step = module.tasks.at(0).derive(prover).steps.at(0);
    CHECK(step.before == "k, s : [inv, inv & (forall j : Z | j < k @ zeros(j, k + 1))]");
    CHECK(proofs::formula_text(step, *step.owes.at(0).obligation) ==
          "inv => inv[k, s \\ k + 1, 0] & (forall j : Z | j < k + 1 @ zeros(j, k + 1 + 1))");
    CHECK_THAT(proofs::lets_text(step, nullptr),
               Contains("let inv = 0 <= k <= n & s = k * k & zeros(0, k)"));
}

TEST_CASE("a long formula is broken at its loosest operators", "[proofs]") {
    CHECK(report::broken("0 <= k <= n & (forall i : Z @ a[i] = 0 & i < k) => s = k * k", 50) ==
          "0 <= k <= n & (forall i : Z @ a[i] = 0 & i < k)\n  => s = k * k");
    CHECK(report::broken("s = \"no break & not here, either\"", 10) ==
          "s\n  = \"no break & not here, either\"");
    const Finished shown = run_uriel({"show", source_path("tests/cases/proofs/histogram.angel")});
    CHECK(shown.status == 0);
    for (const auto line : std::views::split(shown.out, '\n')) {
        CHECK(line.size() <= report::page_width + 2); // the sign of refinement takes three bytes
    }
}

} // namespace
} // namespace uriel::tests
