#include "obligations/counterexamples/refuter.hpp"

#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/unroller.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::uint64_t fuel_near_a_model = 30'000;

bool is_scalar(Type type) {
    return type.kind() <= TypeKind::Declared;
}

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
    Probes(const Terms& names, Sequent& sequent, Saturation& saturation) {
        constexpr int leading_elements = 6;
        const auto add = [&](Term term) {
            asked_.push_back(term);
            terms_.push_back(
                saturation.lifted(sequent.normaliser().normalise(term), Arithmetic::Native));
        };
        for (const Term name : names) {
            if (is_scalar(name.type())) {
                add(name);
            } else if (name.type().is(TypeKind::Array) && is_scalar(name.type().element())) {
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
                size->second.number() > static_cast<std::int64_t>(longest_array)) {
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

Term member(Type type, std::int64_t ordinal) {
    return variable("member " + std::to_string(ordinal), type);
}

/// The formula that says that the term has the value.
Term has_value(Term term, const Value& value) {
    switch (value.kind()) {
    case ValueKind::Bool: return value.truth() ? term : !term;
    case ValueKind::Number: return equal(term, numeral(value.number()));
    case ValueKind::Element: return equal(term, member(term.type(), *value.number().to_int64()));
    case ValueKind::Array: break;
    default: return boolean(true);
    }
    Term facts = equal(length(term), numeral(std::ssize(value.items())));
    for (std::int64_t index = 0; index < std::ssize(value.items()); ++index) {
        facts = facts && has_value(element_at(term, numeral(index)),
                                   value.items()[static_cast<std::size_t>(index)]);
    }
    return facts;
}

Term has_members(Type type, std::int64_t count) {
    const Terms any{variable("any member", type)};
    Term distinct = boolean(true);
    Term listed = boolean(false);
    for (std::int64_t ordinal = 0; ordinal < count; ++ordinal) {
        listed = listed || equal(any[0], member(type, ordinal));
        for (std::int64_t earlier = 0; earlier < ordinal; ++earlier) {
            distinct = distinct && !equal(member(type, earlier), member(type, ordinal));
        }
    }
    return distinct && forall(any, listed);
}

/// Hypotheses that fix the counterexample's values and nothing else.
Terms description(const Counterexample& candidate, const Terms& names) {
    Terms facts;
    for (const Term name : names) {
        facts.push_back(has_value(name, candidate.values.at(name)));
    }
    std::vector<Type> declared;
    Terms formulas = facts;
    formulas.insert(formulas.end(), candidate.undecided.begin(), candidate.undecided.end());
    logic::visit(formulas, [&](Term part) {
        if (part.type().is(TypeKind::Declared) &&
            std::find(declared.begin(), declared.end(), part.type()) == declared.end()) {
            facts.push_back(has_members(declared.emplace_back(part.type()), candidate.universe));
        }
        return true;
    });
    return facts;
}

} // namespace

std::optional<Refutation> Refuter::by_search(std::uint64_t fuel) {
    std::optional<Counterexample> found = search_.run(fuel);
    return found ? std::optional(Refutation{std::move(*found), "evaluator"}) : std::nullopt;
}

std::optional<Refutation> Refuter::by_model(std::uint32_t effort) {
    std::optional<Refutation> any =
        from_model(claim_.hypotheses, claim_.goal, std::nullopt, effort);
    for (const int bound : {4, 40}) {
        if (!had_model_) {
            break;
        }
        if (std::optional<Refutation> small =
                from_model(claim_.hypotheses, claim_.goal, bound, effort)) {
            return small;
        }
        had_model_ = any.has_value();
    }
    return any;
}

std::optional<Refutation> Refuter::by_unrolling(int width, std::uint32_t effort) {
    try {
        Unroller unroller(width);
        Terms hypotheses;
        for (const Term hypothesis : claim_.hypotheses) {
            hypotheses.push_back(unroller.unroll(hypothesis));
        }
        const Term goal = unroller.unroll(claim_.goal);
        if (goal == claim_.goal && hypotheses == claim_.hypotheses) {
            return std::nullopt;
        }
        hypotheses.insert(hypotheses.end(), unroller.provisos().begin(), unroller.provisos().end());
        const bool recurses = goal.contains(Op::Apply) || goal.contains(Op::Power) ||
                              conjunction(hypotheses).contains(Op::Apply);
        return from_model(std::move(hypotheses), goal,
                          recurses ? std::optional(2 * width) : std::nullopt, effort);
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

std::optional<Refutation> Refuter::from_model(Terms hypotheses, Term goal, std::optional<int> bound,
                                              std::uint32_t effort) {
    had_model_ = false;
    const Terms names = search_.names();
    hypotheses.insert(hypotheses.end(), claim_.axioms.begin(), claim_.axioms.end());
    for (const Term name : bound ? names : Terms()) {
        hypotheses.push_back(is_small(name, *bound));
    }
    Sequent sequent(*background_.definitions, hypotheses, goal);
    if (sequent.is_plainly_true() || background_.session->is_over()) {
        return std::nullopt;
    }
    Saturation saturation(sequent, {});
    const Probes probes(names, sequent, saturation);
    smt::Query query = saturation.query(Arithmetic::Native, Quantifiers::All);
    query.probes = probes.terms();
    const std::array attempts{smt::Attempt{smt::Method::Z3Models, effort},
                              smt::Attempt{smt::Method::Z3Default, effort}};
    const smt::Answer answer = background_.session->check(
        smt::Script(query), std::span(attempts).first(saturation.is_linear() ? 1 : 2));
    if (answer.status != smt::Status::Sat) {
        return std::nullopt;
    }
    had_model_ = true;
    std::int64_t universe = 1;
    const Valuation hints = probes.read(answer.values, universe);
    std::optional<Counterexample> found = search_.follow(hints, universe, fuel_near_a_model);
    return found ? Refutation{std::move(*found), answer.solver} : by_confirming();
}

std::optional<Refutation> Refuter::by_confirming() {
    constexpr std::uint32_t effort = 30;
    for (Counterexample& candidate : search_.take_doubtful()) {
        // Normalising compares the facts in pairs, and looks at no clock.
        constexpr std::uint32_t largest_description = 6000;
        const Terms facts = description(candidate, search_.names());
        if (conjunction(facts).size() > largest_description || background_.session->is_over()) {
            continue;
        }
        Goal goal({background_.session, background_.definitions}, facts,
                  conjunction(candidate.undecided));
        std::optional<Proof> proof = goal.by_rounds(2);
        proof = proof ? proof : goal.by_portfolio(effort);
        if (proof) {
            return Refutation{std::move(candidate), proof->by};
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
