#include "engine/lucid/proof/obligations.hpp"

#include "engine/lucid/encoding/unrolling.hpp"
#include "engine/lucid/proof/strategy.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using obligations::FactPtr;
using obligations::Obligation;

constexpr int times_checked_for_vacuity = 4;

/// A statement about all times is no term, so it stands as a constant of which nothing is known.
logic::Term opaque(const std::string& text) {
    return logic::constant(text, logic::Type::boolean());
}

std::string_view rule_of(AssertionKind kind) {
    if (kind == AssertionKind::Invariant) {
        return "induction";
    }
    return kind == AssertionKind::Eventually ? "termination" : "claim";
}

Step step_of(const std::shared_ptr<const Program>& program, const Assertion& assertion,
             const std::vector<FactPtr>& above) {
    Step step{.label = assertion.label, .line = assertion.line, .source = assertion.text};
    for (const Condition& condition : assertion.owes) {
        Obligation owed{.formula = opaque(condition.text)};
        owed.oracle = "lucid";
        owed.procedure = [program, &condition, above](obligations::Prover& prover) {
            return decide(*program, condition, above, prover);
        };
        owed.notation = [text = condition.text] { return text; };
        step.owes.push_back({std::make_shared<const Obligation>(std::move(owed)),
                             std::string(rule_of(assertion.kind)), condition.purpose});
    }
    return step;
}

FactPtr fact_of(const Assertion& assertion, const Step& step) {
    const std::string keyword = assertion.text.substr(0, assertion.text.find_first_of(" ("));
    obligations::Fact fact{.name = assertion.label.empty()
                                       ? fmt::format("{}@{}", keyword, assertion.line)
                                       : assertion.label,
                           .statement = opaque(assertion.text)};
    for (const Owed& owed : step.owes) {
        fact.owes.push_back(owed.obligation);
    }
    return std::make_shared<const obligations::Fact>(std::move(fact));
}

VacuityCheck vacuity_of(const Program& program, const std::vector<Id>& assumptions) {
    Unrolling unrolling(program, {});
    logic::Terms assumed;
    for (const Id assumption : assumptions) {
        for (int time = 0; time < times_checked_for_vacuity; ++time) {
            assumed.push_back(unrolling.at(assumption, unrolling.runs()[0].start + time).yes);
        }
    }
    assumed.insert(assumed.end(), unrolling.constraints().begin(), unrolling.constraints().end());
    return {{logic::conjunction(assumed), program.surroundings.context, program.surroundings.facts},
            "no input meets the assumptions, so the assertions below them say nothing"};
}

} // namespace

Item obligations_of(const std::shared_ptr<const Program>& program) {
    Item item{.kind = "lucid",
              .name = program->name,
              .line = program->line,
              .program = program->text,
              .warnings = program->warnings};
    std::vector<FactPtr> facts;
    for (const Assertion& assertion : program->assertions) {
        Step step = step_of(program, assertion, facts);
        facts.push_back(fact_of(assertion, step));
        if (assertion.kind != AssertionKind::Assume) {
            item.steps.push_back(std::move(step));
        }
    }
    item.claims_nothing = std::ranges::all_of(program->assertions, [](const Assertion& each) {
        return each.kind == AssertionKind::Assume;
    });
    if (const std::vector<Id> assumed = program->assumptions_above(facts.size());
        !assumed.empty()) {
        item.vacuity.push_back(vacuity_of(*program, assumed));
    }
    return item;
}

} // namespace uriel::engine::lucid
