#include "obligations/graph/dependency_graph.hpp"

#include <map>

#include <catch2/catch.hpp>

namespace uriel::obligations {
namespace {

/// Obligations whose verdicts are given, not found.
class Script {
public:
    ObligationPtr owed(Outcome outcome, std::vector<FactPtr> leans_on = {}) {
        auto obligation = std::make_shared<const Obligation>();
        verdicts_[obligation] = {.outcome = outcome, .leans_on = std::move(leans_on)};
        return obligation;
    }

    DependencyGraph graph(const std::vector<DependencyGraph::Owed>& steps) {
        return {steps, [this](const ObligationPtr& obligation) {
                    ++decisions;
                    return verdicts_.at(obligation);
                }};
    }

    int decisions = 0;

private:
    std::map<ObligationPtr, Verdict> verdicts_;
};

std::shared_ptr<Fact> lemma(std::string name, std::vector<ObligationPtr> owes) {
    return std::make_shared<Fact>(Fact{.name = std::move(name), .owes = std::move(owes)});
}

TEST_CASE("A step has the worst outcome of its obligations", "[graph]") {
    Script script;
    const auto proved = script.owed(Outcome::Proved);
    const auto open = script.owed(Outcome::Unproved);
    const auto graph =
        script.graph({{}, {proved}, {proved, open}, {open, script.owed(Outcome::Refuted)}});
    CHECK(graph.step_outcome(0) == Outcome::Proved);
    CHECK(graph.step_outcome(1) == Outcome::Proved);
    CHECK(graph.step_outcome(2) == Outcome::Unproved);
    CHECK(graph.step_outcome(3) == Outcome::Refuted);
    CHECK(script.decisions == 3);
}

TEST_CASE("A proof stands only when all that it reaches does", "[graph]") {
    const Outcome root = GENERATE(Outcome::Proved, Outcome::Unproved, Outcome::Refuted);
    Script script;
    const FactPtr first = lemma("first", {script.owed(root)});
    FactPtr last = first;
    for (int link = 0; link < 1000; ++link) {
        last = lemma("next", {script.owed(Outcome::Proved, {last})});
    }
    const auto goal = script.owed(Outcome::Proved, {last});
    const auto graph = script.graph({{goal}});
    CHECK(graph.outcome(first) == root);
    CHECK(graph.step_outcome(0) == (root == Outcome::Proved ? Outcome::Proved : Outcome::Unproved));
    CHECK(graph.outcome(goal) == graph.step_outcome(0));
    CHECK(graph.verdict(goal).outcome == Outcome::Proved);
    CHECK(graph.facts().size() == 1001);
}

TEST_CASE("A circular proof is an error that names its facts", "[graph]") {
    Script script;
    const auto hen = lemma("hen", {});
    const auto egg = lemma("egg", {script.owed(Outcome::Proved, {hen})});
    hen->owes = {script.owed(Outcome::Proved, {egg})};
    CHECK_THROWS_WITH(script.graph({{script.owed(Outcome::Proved, {hen})}}),
                      "the proof is circular: hen leans on egg leans on hen");
}

} // namespace
} // namespace uriel::obligations
