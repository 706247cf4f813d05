#include "tests/engine/laws/oracle/judge.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "engine/semantics/denotation/denotation.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::tests {

using namespace engine;
using namespace logic;
using denotation::Carrier;

namespace {

/// Looks for values that make an obligation false. A name ranges over all of its bare type, so what
/// the scope adds to the context is judged too.
class Falsifier {
public:
    Falsifier(const obligations::Obligation& obligation, const Carrier& carrier)
        : carrier_(carrier), evaluator_(valuation_, carrier.evaluation()) {
        Terms hypotheses = obligation.context;
        for (auto shared = obligation.background; shared; shared = shared->before) {
            hypotheses.insert(hypotheses.begin(), shared->context.begin(), shared->context.end());
        }
        Term goal = obligation.formula;
        while (goal.is(Op::Implies) || goal.is(Op::Forall)) {
            const OpenedBinder parts =
                goal.is(Op::Forall) ? open(goal) : OpenedBinder{{}, goal[0], goal[1]};
            const Terms given = conjuncts(parts.range);
            hypotheses.insert(hypotheses.end(), given.begin(), given.end());
            goal = parts.body;
        }
        hypotheses.push_back(negation(goal));
        names_ = logic::free_names(hypotheses);
        due_.resize(names_.size() + 1);
        for (const Term hypothesis : hypotheses) {
            std::size_t needed = names_.size();
            while (needed > 0 && !occurs(names_[needed - 1], hypothesis)) {
                --needed;
            }
            due_[needed].push_back(within_carrier(hypothesis));
        }
        for (const Term name : names_) {
            values_.push_back(carrier.values(Domain(name.type())));
        }
    }

    bool succeeds(std::size_t assigned = 0) {
        for (const Term hypothesis : due_[assigned]) {
            const std::optional<bool> truth = evaluator_.holds(hypothesis);
            if (!truth) {
                throw LimitExceeded("an obligation cannot be evaluated");
            }
            if (!*truth) {
                return false;
            }
        }
        return assigned == names_.size() ||
               std::any_of(values_[assigned].begin(), values_[assigned].end(),
                           [&](const Value& value) {
                               valuation_[names_[assigned]] = value;
                               return succeeds(assigned + 1);
                           });
    }

private:
    [[nodiscard]] Term within_carrier(Term formula) const {
        if (!formula.contains(Op::Exists) && !formula.contains(Op::Forall)) {
            return formula;
        }
        return rewrite(formula, [&](Term part) {
            if (!part.is_quantifier()) {
                return part;
            }
            Term range = part.range();
            const auto count = static_cast<std::uint32_t>(part.bindings().size());
            for (std::uint32_t index = 0; index < count; ++index) {
                if (part.bindings()[count - 1 - index].type == Type::integer()) {
                    range = both(within(numeral(carrier_.least), bound(index, Type::integer()),
                                        numeral(carrier_.greatest + 1)),
                                 range);
                }
            }
            return binder(part.op(), part.bindings(), range, part.body());
        });
    }

    const Carrier& carrier_;
    Valuation valuation_;
    Evaluator evaluator_;
    Terms names_;
    std::vector<std::vector<Value>> values_;
    std::vector<Terms> due_; // what can be evaluated once so many names have values
};

std::string describe(const denotation::StateSpace& space, denotation::State state) {
    std::string text;
    for (const auto& slot : space.slots()) {
        text += " " + slot->name.name() + " = " + slot->value(state).to_string();
    }
    return text;
}

} // namespace

bool obligations_hold(const Refinement& refinement, const Carrier& carrier) {
    const std::vector<Owed> owed = refinement.owed();
    return std::none_of(owed.begin(), owed.end(), [&](const Owed& each) {
        return Falsifier(*each.obligation, carrier).succeeds();
    });
}

Judgement judge(const Scope& scope, const Program& original, const Program& result,
                const Carrier& carrier) {
    const auto found = [&](Finding finding, const std::string& why) {
        Declarations names;
        for (const Meaning* meaning : scope.visible()) {
            names.push_back(meaning->declaration);
        }
        return Judgement{finding, "with " + logic::to_string(names) + "\n  " + to_string(original) +
                                      "\nbecomes\n  " + to_string(result) + "\n" + why};
    };
    if (const std::optional<Malformation> fault = malformation(result, scope)) {
        return found(Finding::IllFormed, "in which " + fault->message);
    }
    const denotation::StateSpace space(scope, carrier);
    const denotation::Denotation abstract = denote(original, space);
    if (abstract == denotation::Denotation(space.size())) {
        return {Finding::Vacuous, {}};
    }
    if (const auto state = breach_of_refinement(abstract, denote(result, space))) {
        return found(Finding::DoesNotRefine, "which does less from" + describe(space, *state));
    }
    return {};
}

} // namespace uriel::tests
