#include "obligations/kernel/sequent.hpp"

#include "logic/terms/operator_table.hpp"
#include "obligations/cache/digest.hpp"
#include "obligations/canonical/renamer.hpp"

#include <algorithm>

namespace uriel::obligations::kernel {
namespace {

std::uint32_t newest_in(Term formula) {
    require(formula.type().is(TypeKind::Bool), "a hypothesis or a goal is no formula");
    return admitted(formula).newest();
}

} // namespace

void require(bool side_condition, const char* otherwise) {
    if (!side_condition) {
        throw Refused(otherwise);
    }
}

Term admitted(Term term) {
    require(term.loose() == 0, "a term has a loose bound variable");
    require(term.newest() != logic::private_serial,
            "a term holds a name that is private to a transformation");
    return term;
}

Hypotheses::Hypotheses(std::shared_ptr<const Hypotheses> earlier, Terms own)
    : earlier_(std::move(earlier)), own_(std::move(own)) {
    if (earlier_) {
        newest_ = earlier_->newest_;
        in_set_theory_ = earlier_->in_set_theory_;
    }
    for (const Term formula : own_) {
        newest_ = std::max(newest_, newest_in(formula));
        in_set_theory_ = in_set_theory_ && logic::is_in_set_theory(formula);
    }
}

Terms Hypotheses::all() const {
    Terms formulas = earlier_ ? earlier_->all() : Terms();
    formulas.insert(formulas.end(), own_.begin(), own_.end());
    return formulas;
}

const std::string& Hypotheses::digest() const {
    const std::scoped_lock guard(lock_);
    if (digest_.empty()) {
        digest_ = obligations::digest((earlier_ ? earlier_->digest() : "") + serialise(own_));
    }
    return digest_;
}

Terms Sequent::hypotheses() const {
    Terms formulas = shared ? shared->all() : Terms();
    formulas.insert(formulas.end(), local.begin(), local.end());
    return formulas;
}

bool Sequent::assumes(Term formula) const {
    const auto holds_it = [formula](const Terms& formulas) {
        return std::ranges::find(formulas, formula) != formulas.end();
    };
    bool found = holds_it(local);
    for (const Hypotheses* layer = shared.get(); layer != nullptr && !found;
         layer = layer->earlier()) {
        found = holds_it(layer->own());
    }
    return found;
}

std::uint32_t Sequent::newest() const {
    std::uint32_t serial = std::max(shared ? shared->newest() : 0, newest_in(goal));
    for (const Term formula : local) {
        serial = std::max(serial, newest_in(formula));
    }
    for (std::size_t position = 0; theory && position < theory->statements.size(); ++position) {
        serial = std::max(serial, newest_in(theory->statements[position].formula));
    }
    return serial;
}

bool Sequent::is_in_set_theory() const {
    return (!shared || shared->is_in_set_theory()) && logic::is_in_set_theory(goal) &&
           std::ranges::all_of(local, logic::is_in_set_theory);
}

Sequent Sequent::with(Term hypothesis) const {
    Sequent result = *this;
    result.local.push_back(hypothesis);
    return result;
}

Sequent Sequent::for_goal(Term other) const {
    return {shared, local, other, theory};
}

} // namespace uriel::obligations::kernel
