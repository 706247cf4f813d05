#include "engine/b/event_b/context.hpp"

#include "engine/b/event_b/well_definedness.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/traverse.hpp"

namespace uriel::engine::b::event_b {

using logic::Term;
using logic::Terms;
using obligations::sets::SharedHypotheses;

Context::Context(std::shared_ptr<const Context> parent, Terms predicates)
    : parent_(std::move(parent)) {
    for (const Term fact : predicates) {
        if (is(fact, logic::sets::SetOp::Member) &&
            logic::sets::arrow_of(fact[1]).value_or(logic::sets::Arrow()).functional) {
            functions_.insert(fact[0]);
        }
    }
    hypotheses_ = std::make_shared<const SharedHypotheses>(parent_ ? parent_->hypotheses_ : nullptr,
                                                           std::move(predicates));
}

const Context::Shared& Context::well_defined_hypotheses() const {
    std::call_once(conditions_made_, [this] {
        const Shared above = parent_ ? parent_->well_defined_hypotheses() : nullptr;
        Terms own = conditions_of(hypotheses_->own(), *this);
        if (own.empty() && above.get() == hypotheses_->earlier()) {
            well_defined_ = hypotheses_;
            return;
        }
        own.insert_range(own.begin(), hypotheses_->own());
        well_defined_ = std::make_shared<const SharedHypotheses>(above, std::move(own));
    });
    return well_defined_;
}

bool Context::declares_function(Term name) const {
    return functions_.contains(name) || (parent_ && parent_->declares_function(name));
}

bool Context::is_contradictory(obligations::Prover& prover) const {
    std::call_once(looked_at_, [&] {
        is_contradictory_ = obligations::sets::are_contradictory(prover, hypotheses_);
    });
    return is_contradictory_;
}

Terms conditions_of(const Terms& formulas, const Context& context) {
    const auto is_function = [&context](Term name) { return context.declares_function(name); };
    Terms conditions;
    std::unordered_set<Term> seen;
    for (const Term formula : formulas) {
        for (const Term condition : logic::conjuncts(well_definedness(formula, is_function))) {
            if (seen.insert(condition).second) {
                conditions.push_back(condition);
            }
        }
    }
    return conditions;
}

} // namespace uriel::engine::b::event_b
