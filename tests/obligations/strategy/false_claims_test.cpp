// A false claim is usually refuted before the riskier strategies see it. Here nothing is refuted,
// so cases, induction, extrema and conjectures all meet it, and none may prove it.
#include "frontend/load.hpp"
#include "logic/deep_stack.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"
#include "obligations/prover.hpp"
#include "obligations/strategy/schedule.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/random_terms.hpp"
#include "tests/support/temp_folder.hpp"

#include <atomic>
#include <filesystem>

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations;

namespace {

constexpr std::size_t jobs = 2;

struct Reach {
    std::atomic<int> with_induction = 0;
};

class NeverRefuting : public Decider {
public:
    explicit NeverRefuting(Reach& reach) : reach_(&reach) {}

    Decision decide(const Request& request, Session& session) override {
        Request for_proof = request;
        for_proof.seeks_counterexample = false;
        Decision decision = Searcher().decide(for_proof, session);
        reach_->with_induction += decision.details.inductions > 0 ? 1 : 0;
        return decision;
    }

private:
    Reach* reach_;
};

/// Those that the usual prover refutes.
std::vector<ObligationPtr> false_ones(Prover& prover,
                                      const std::vector<ObligationPtr>& obligations) {
    std::vector<ObligationPtr> refuted;
    prover.prove_all(obligations, [&](std::size_t position, const Verdict& verdict) {
        if (verdict.outcome == Outcome::Refuted) {
            refuted.push_back(obligations[position]);
        }
    });
    return refuted;
}

void check_none_is_proved(const std::vector<ObligationPtr>& claims, double seconds, Reach& reach) {
    Prover prover({.timeout_seconds = seconds, .jobs = jobs},
                  std::make_unique<NeverRefuting>(reach));
    prover.prove_all(claims);
    logic::with_deep_stack([&] {
        for (const ObligationPtr& claim : claims) {
            // A false lemma that is left unrefuted may be leant on, and the graph then objects.
            if (prover.discharges(claim)) {
                FAIL_CHECK("proved: " << claim->text());
            }
        }
    });
}

std::vector<ObligationPtr> owed_by_cases(Prover& prover) {
    std::vector<ObligationPtr> owed;
    for (const char* folder : {"tests/cases", "tests/obligations/sets/claims"}) {
        for (const auto& entry :
             std::filesystem::recursive_directory_iterator(tests::source_path(folder))) {
            const std::string path = entry.path().string();
            const std::string text = entry.is_regular_file() ? tests::read_file(path) : "";
            const bool has_false_item = text.find(": refuted") != std::string::npos ||
                                        text.find(": not verified") != std::string::npos;
            if (!frontend::is_input(path) || !has_false_item) {
                continue;
            }
            for (const engine::Task& task : frontend::load(path).tasks) {
                const bool is_false = text.find(task.name + ": refuted") != std::string::npos ||
                                      text.find(task.name + ": not verified") != std::string::npos;
                for (const engine::Step& step :
                     is_false ? task.derive(prover).steps : std::vector<engine::Step>()) {
                    for (const engine::Owed& each : step.owes) {
                        owed.push_back(each.obligation);
                    }
                }
            }
        }
    }
    return owed;
}

} // namespace

TEST_CASE("With refutation off, no false case is proved", "[prover][false]") {
    Prover usual({.timeout_seconds = 2, .jobs = jobs});
    std::vector<ObligationPtr> owed;
    logic::with_deep_stack([&] { owed = owed_by_cases(usual); });
    const std::vector<ObligationPtr> claims = false_ones(usual, owed);
    Reach reach;
    check_none_is_proved(claims, 1, reach);
    CHECK(claims.size() > 100);
    CHECK(reach.with_induction > 15);
}

TEST_CASE("With refutation off, no random false claim is proved", "[prover][false][random]") {
    using namespace logic;
    tests::RandomTerms random(11);
    std::vector<FactPtr> definitions;
    for (const Function* function : tests::RandomTerms::functions()) {
        definitions.push_back(
            std::make_shared<Fact>(Fact{.kind = FactKind::Definition, .function = function}));
    }
    std::vector<ObligationPtr> drawn;
    for (int trial = 0; trial < 160; ++trial) {
        // Half compare two folds, which is what the strategies for extrema and induction look for.
        const Op fold = std::array{Op::MaxOf, Op::MinOf, Op::Sum, Op::Product}.at(
            static_cast<std::size_t>(random.below(4)));
        const Term left = random.fold(fold, 1);
        const Term claim =
            trial % 2 == 0 ? random.formula(2)
                           : make(trial % 4 == 1 ? Op::Eq : Op::Le, {left, random.fold(fold, 1)});
        drawn.push_back(std::make_shared<Obligation>(
            Obligation{.formula = implies(random.formula(1), claim), .facts = definitions}));
    }
    Prover usual({.timeout_seconds = 0.2, .jobs = jobs});
    const std::vector<ObligationPtr> claims = false_ones(usual, drawn);
    Reach reach;
    check_none_is_proved(claims, 0.5, reach);
    CHECK(claims.size() > 60);
    CHECK(reach.with_induction > 10);
}
