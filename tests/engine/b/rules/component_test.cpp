#include "engine/b/rules/application/rule_book.hpp"
#include "logic/terms/build.hpp"
#include "obligations/prover.hpp"
#include "tests/support/rules.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Status;

/// `xx / 0 = 0`, which is ill-defined, and so can be neither proved nor refuted.
std::string open_goal(const std::string& group) {
    return fmt::format(
        R"(<Proof_Obligations xmlns="https://www.atelierb.eu/Formats/pog" version="1.0">
  <Proof_Obligation><Tag>{}</Tag><Simple_Goal><Tag>goal</Tag><Goal>
    <Exp_Comparison op="=">
      <Binary_Exp op="/i" typref="0">
        <Id value="xx" typref="0"/><Integer_Literal value="0" typref="0"/>
      </Binary_Exp>
      <Integer_Literal value="0" typref="0"/>
    </Exp_Comparison>
  </Goal></Simple_Goal></Proof_Obligation>
  <TypeInfos><Type id="0"><Id value="INTEGER"/></Type></TypeInfos>
</Proof_Obligations>)",
        group);
}

std::string closing_theory(const std::string& name) {
    return "THEORY " + name + " IS a / b = 0 END";
}

std::string notes_of(const report::Report& report) {
    return fmt::format("{}", fmt::join(report.items.at(0).obligations.at(0).notes, "\n"));
}

TEST_CASE("a goal closed by a wrong rule is not verified, and names the rule", "[rules][pog]") {
    const TempFolder folder;
    const std::string goals = folder.write("M.pog", open_goal("Initialisation"));
    const std::string rules = folder.write("other.pmm", closing_theory("Wrong"));
    const report::Report report = verify_file(goals, {"--rules", rules});
    CHECK(report.items.at(0).status == Status::Unproved);
    CHECK_THAT(notes_of(report),
               Contains("rule Wrong.1 closes `xx / 0 = 0`, with a := xx; b := 0") &&
                   Contains("leans on rule Wrong.1, which is refuted"));
    CHECK_THAT(notes_of(verify_file(goals)), !Contains("Wrong"));
}

TEST_CASE("a component's rules are found beside it, in order", "[rules][pog]") {
    const TempFolder folder;
    const std::string goals = folder.write("M.pog", open_goal("WellDefinedness_op"));
    const std::string named = folder.write("named.pmm", closing_theory("Named"));
    folder.write("PatchProver", closing_theory("Patch"));
    CHECK_THAT(notes_of(verify_file(goals)), Contains("Patch.1"));
    CHECK_THAT(notes_of(verify_file(goals, {"--rules", named})), Contains("Named.1"));
    folder.write("M.pmm", closing_theory("Own"));
    CHECK_THAT(notes_of(verify_file(goals, {"--rules", named})), Contains("Own.1"));
    folder.write("M_wd.pmm", closing_theory("Defined"));
    CHECK_THAT(notes_of(verify_file(goals)), Contains("Defined.1"));
    folder.write("M.pog", open_goal("Operation_op"));
    CHECK_THAT(notes_of(verify_file(goals)), Contains("Own.1"));
}

TEST_CASE("a fault in a rule file is an error, and the rest still runs", "[rules][pog]") {
    const TempFolder folder;
    const std::string goals = folder.write("M.pog", open_goal("Initialisation"));
    folder.write("M.pmm", "THEORY Bad IS a + END &\n" + closing_theory("Next"));
    const report::Report report = verify_file(goals, {"--rules", folder.path("missing.pmm")});
    REQUIRE(report.errors.size() == 2);
    CHECK(report.errors[0].position.column == 19);
    CHECK_THAT(report.errors[1].file, Contains("missing.pmm"));
    CHECK_THAT(notes_of(report), Contains("Next.1"));

    // Atelier B leaves empty rule files beside the goals, where they are no error.
    folder.write("M.pmm", "");
    CHECK(verify_file(goals).errors.empty());
    CHECK(verify_file(folder.path("")).errors.empty());
}

TEST_CASE("verified rules are preferred to a wrong one that fires first", "[rules][pog]") {
    obligations::Prover prover;
    const auto fallback = engine::b::rules::fallback_of(
        {theory("a <= b => a + c <= b + c; a <= b")}, logic::sets::IntegerBounds());
    const logic::Term x = logic::variable("xx", logic::Type::integer());
    const logic::Term goal =
        logic::at_most(logic::plus(logic::numeral(1), x), logic::plus(logic::numeral(2), x));
    const obligations::Verdict verdict = fallback(prover, {.goal = goal}, {});
    CHECK(verdict.outcome == obligations::Outcome::Proved);
    REQUIRE(verdict.leans_on.size() == 1);
    CHECK(verdict.leans_on[0]->name == "T.1");
    CHECK_THAT(verdict.notes.back(), Contains("proves `1 <= 2`"));
}

} // namespace
} // namespace uriel::tests
