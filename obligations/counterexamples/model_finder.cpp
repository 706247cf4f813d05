#include "obligations/counterexamples/model_finder.hpp"

#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/shrink.hpp"
#include "obligations/counterexamples/unroller.hpp"
#include "obligations/strategy/rounds.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::uint64_t fuel_near_a_model = 30'000;

Term is_small(Term name, int bound) {
    const auto small = [&](Term number) {
        return at_most(numeral(-bound), number) && at_most(number, numeral(bound));
    };
    if (name.type().is_numeric()) {
        return small(name);
    }
    return name.type().is(TypeKind::Array) ? small(length(name)) : boolean(true);
}

/// Asks for the names' values, and reads them back.
class Probes {
public:
    Probes(const Terms& names, kernel::Branch& branch, const Saturator& saturation) {
        constexpr int leading_elements = 6;
        const auto add = [&](Term term) {
            asked_.push_back(term);
            terms_.push_back(branch.lifted(branch.normalise(term), Arithmetic::Native));
        };
        for (const Term name : names) {
            if (name.type().is_scalar()) {
                add(name);
            } else if (name.type().is(TypeKind::Array) && name.type().element().is_scalar()) {
                add(length(name));
                Terms indices;
                for (int index = 0; index < leading_elements; ++index) {
                    indices.push_back(numeral(index));
                }
                for (const Term read : saturation.reads()) {
                    indices.push_back(read[1]);
                }
                for (const Term index : indices) {
                    add(index);
                    add(element_at(name, index));
                }
            }
        }
    }

    [[nodiscard]] const Terms& terms() const { return terms_; }

    /// Each element fills the array from its index on, which keeps a sorted array sorted.
    [[nodiscard]] Valuation read(const std::vector<std::optional<Value>>& values,
                                 std::int64_t& universe) const {
        Valuation found;
        std::unordered_map<Term, std::map<Number, Value>> elements;
        for (std::size_t position = 0; position < asked_.size(); ++position) {
            const Term asked = asked_[position];
            if (!values[position]) {
                continue;
            }
            if (values[position]->kind() == ValueKind::Element) {
                universe = std::max(universe, *values[position]->number().to_int64() + 1);
            }
            if (asked.is(Op::Select) && position > 0 && asked_[position - 1] == asked[1] &&
                values[position - 1]) {
                elements[asked[0]].emplace(values[position - 1]->number(), *values[position]);
            }
            found.emplace(asked, *values[position]);
        }
        for (const auto& [array, known] : elements) {
            const auto size = found.find(length(array));
            if (size == found.end() ||
                size->second.number() > static_cast<std::int64_t>(longest_drawn_array)) {
                continue;
            }
            std::vector<Value> items;
            for (Number index = 0; index < size->second.number(); index = index + 1) {
                const auto after = known.upper_bound(index);
                items.push_back((after == known.begin() ? after : std::prev(after))->second);
            }
            found.emplace(array, Value::array(std::move(items)));
        }
        return found;
    }

private:
    Terms asked_;
    Terms terms_;
};

} // namespace

ModelFinder::Found ModelFinder::by_trying(Counterexample values) {
    return gate_.confirm(
        std::move(values), [this](const kernel::Sequent& condition) -> std::optional<Theorem> {
            constexpr std::uint32_t effort = 30;
            // Normalising compares the facts in pairs, and looks at no clock.
            constexpr std::uint32_t largest_description = 6000;
            if (conjunction(condition.local).size() > largest_description || session_->is_over()) {
                return std::nullopt;
            }
            Rounds goal(*session_, {}, condition);
            const std::optional<Theorem> proof = goal.by_rounds(2);
            return proof ? proof : goal.by_portfolio(effort);
        });
}

ModelFinder::Found ModelFinder::by_search(std::uint64_t fuel) {
    std::optional<Counterexample> found = search_.run(fuel);
    return found ? by_trying(std::move(*found)) : std::nullopt;
}

/// A large model is looked at last, since one of its numbers may cost more than all the rest.
ModelFinder::Found ModelFinder::by_model(std::uint32_t effort) {
    const Claim& claim = gate_.claim();
    const std::optional<Model> any = model_of(claim.hypotheses, claim.goal, std::nullopt, effort);
    if (!any) {
        return std::nullopt;
    }
    for (const int bound : {4, 40}) {
        const std::optional<Model> small = model_of(claim.hypotheses, claim.goal, bound, effort);
        if (Found found = small ? near(*small) : std::nullopt) {
            return found;
        }
    }
    return shrunk(near(*any));
}

ModelFinder::Found ModelFinder::shrunk(Found found) {
    constexpr int tries = 60;
    if (!found || !found->values().undecided.empty()) {
        return found;
    }
    shrink(found->values().values, search_.names(), tries,
           [&](Valuation values, Term name, const Value& simpler) -> std::optional<Valuation> {
               Counterexample changed = found->values();
               values[name] = simpler;
               changed.values = values;
               Found smaller =
                   session_->is_over() ? std::nullopt : gate_.confirm(std::move(changed));
               if (!smaller) {
                   return std::nullopt;
               }
               found = std::move(smaller);
               return values;
           });
    return found;
}

ModelFinder::Found ModelFinder::by_unrolling(int width, std::uint32_t effort) {
    const Claim& claim = gate_.claim();
    try {
        Unroller unroller(width);
        Terms hypotheses;
        for (const Term hypothesis : claim.hypotheses) {
            hypotheses.push_back(unroller.unroll(hypothesis));
        }
        const Term goal = unroller.unroll(claim.goal);
        if (goal == claim.goal && hypotheses == claim.hypotheses) {
            return std::nullopt;
        }
        hypotheses.insert(hypotheses.end(), unroller.provisos().begin(), unroller.provisos().end());
        const bool recurses = goal.contains(Op::Apply) || goal.contains(Op::Power) ||
                              conjunction(hypotheses).contains(Op::Apply);
        const std::optional<Model> model =
            model_of(std::move(hypotheses), goal,
                     recurses ? std::optional(2 * width) : std::nullopt, effort);
        return model ? near(*model) : std::nullopt;
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

std::optional<ModelFinder::Model>
ModelFinder::model_of(Terms hypotheses, Term goal, std::optional<int> bound, std::uint32_t effort) {
    const Terms names = search_.names();
    hypotheses.insert(hypotheses.end(), gate_.claim().axioms.begin(), gate_.claim().axioms.end());
    for (const Term name : bound ? names : Terms()) {
        hypotheses.push_back(is_small(name, *bound));
    }
    kernel::Branch branch({nullptr, std::move(hypotheses), goal, gate_.theory()});
    if (branch.form().is_plainly_true() || session_->is_over()) {
        return std::nullopt;
    }
    Saturator saturation(branch, {});
    const Probes probes(names, branch, saturation);
    smt::Query query = saturation.leaf(Arithmetic::Native, Quantifiers::All).query();
    query.probes = probes.terms();
    const std::array attempts{smt::Attempt{smt::Method::Z3Models, effort},
                              smt::Attempt{smt::Method::Z3Default, effort}};
    const smt::Answer answer = session_->check(
        smt::Script(query), std::span(attempts).first(saturation.is_linear() ? 1 : 2));
    if (answer.status != smt::Status::Sat) {
        return std::nullopt;
    }
    Model model{.solver = answer.solver};
    model.hints = probes.read(answer.values, model.universe);
    return model;
}

ModelFinder::Found ModelFinder::near(const Model& model) {
    std::optional<Counterexample> values =
        search_.follow(model.hints, model.universe, fuel_near_a_model);
    Found found = values ? by_trying(std::move(*values)) : std::nullopt;
    suggested_by_ = found ? model.solver : "";
    return found ? found : by_confirming();
}

ModelFinder::Found ModelFinder::by_confirming() {
    for (Counterexample& candidate : search_.take_doubtful()) {
        if (Found found = by_trying(std::move(candidate))) {
            return found;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
