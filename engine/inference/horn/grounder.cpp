#include "engine/inference/horn/grounder.hpp"

#include "engine/inference/problem/ends.hpp"
#include "engine/inference/problem/wording.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

using logic::Type;
using logic::TypeKind;

constexpr std::string_view witness_prefix = "#witness";

bool is_abbreviation(Term term) {
    return term.is(Op::Apply) && term.function().has_body && !term.function().is_recursive() &&
           term.function().origin().group.empty();
}

Term written_out(Term call) {
    return call.function().at(call.function().body, call.children());
}

Term normal(Term number) {
    return number.type() == Type::integer() ? Polynomial::of(number).to_term() : number;
}

bool is_nonlinear(Term term) {
    using logic::notation::is_number;
    return term.is(Op::Power) || (term.is(Op::Mul) && !is_number(term[0]) && !is_number(term[1])) ||
           ((term.is(Op::Div) || term.is(Op::Mod) || term.is(Op::Divide)) && !is_number(term[1]));
}

} // namespace

bool is_opaque(Term term) {
    return logic::any_subterm(term, [](Term part) {
        return (part.is_binder() && !part.is_quantifier()) || part.is(Op::Data) ||
               part.is(Op::BagLiteral) || (part.is(Op::Power) && !part[1].is(Op::Numeral)) ||
               (part.is(Op::Apply) && (!is_abbreviation(part) || is_opaque(part.function().body)));
    });
}

Term Grounder::ground(Term formula, bool is_asserted) {
    auto& known = grounded_[is_asserted ? 1 : 0];
    if (const auto found = known.find(formula); found != known.end()) {
        return found->second;
    }
    const Term made = ground_anew(formula, is_asserted);
    return known.emplace(formula, made).first->second;
}

Term Grounder::ground_anew(Term formula, bool is_asserted) {
    using logic::implies;
    const bool quantifies =
        formula.contains(Op::Forall) || formula.contains(Op::Exists) || formula.contains(Op::Apply);
    if (formula.is(Op::Not)) {
        return logic::negation(ground(formula[0], !is_asserted));
    }
    if (formula.is(Op::And) || formula.is(Op::Or)) {
        return logic::map_children(formula, [&](Term part) { return ground(part, is_asserted); });
    }
    if (formula.is(Op::Implies)) {
        const Term premise = ground(formula[0], !is_asserted);
        return implies(premise, ground(formula[1], is_asserted));
    }
    if (quantifies && (formula.is(Op::Iff) || formula.is(Op::Eq)) && formula[0].type() == Type()) {
        return ground(logic::both(implies(formula[0], formula[1]), implies(formula[1], formula[0])),
                      is_asserted);
    }
    if (quantifies && formula.is(Op::Ite)) {
        return ground(logic::both(implies(formula[0], formula[1]),
                                  implies(logic::negation(formula[0]), formula[2])),
                      is_asserted);
    }
    if (formula.is(Op::Eq) && formula[0].type().is(TypeKind::Array)) {
        return equal_arrays(formula, is_asserted);
    }
    if (is_abbreviation(formula)) {
        return ground(written_out(formula), is_asserted);
    }
    return formula.is_quantifier() ? quantifier(formula, is_asserted) : lowered(formula);
}

Term Grounder::quantifier(Term formula, bool is_asserted) {
    const bool is_forall = formula.is(Op::Forall);
    const bool is_universal = is_forall == is_asserted;
    Terms variables;
    for (const logic::Binding& binding : formula.bindings()) {
        const std::string stem(is_universal ? "#any" : witness_prefix);
        variables.push_back(logic::variable(stem + std::to_string(names_++), binding.type));
    }
    const logic::OpenedBinder parts = logic::open(formula, variables);
    const Term inner = (is_forall ? logic::implies : logic::both)(parts.range, parts.body);
    if (!is_universal) {
        return ground(inner, is_asserted);
    }
    Universal universal{variables, is_forall ? inner : logic::negation(inner)};
    universal.patterns.resize(variables.size());
    const auto add_pattern = [&](Term part) {
        for (std::size_t i = 0; part.is(Op::Select) && part.loose() == 0 && i < variables.size();
             ++i) {
            if (logic::occurs(variables[i], part[1])) {
                Term array = part[0];
                while (array.is(Op::Store)) {
                    array = array[0];
                }
                universal.patterns[i].push_back({lowered(array), part[1]});
            }
        }
        return part.contains(Op::Select);
    };
    logic::visit(inner, add_pattern);
    for (const End& end : ends_of(parts)) {
        universal.ends.push_back(lowered(normal(end.inside())));
    }
    const Term proxy = logic::variable("#all" + std::to_string(names_++), Type());
    universals_.emplace(proxy, std::move(universal));
    return is_forall ? proxy : logic::negation(proxy);
}

Term Grounder::equal_arrays(Term formula, bool is_asserted) {
    const Term index = logic::variable("#index", Type::integer());
    const Term length = logic::length(formula[0]);
    const Term each = logic::bind(
        Op::Forall, {&index, 1}, logic::within(logic::numeral(0), index, length),
        logic::equal(logic::element_at(formula[0], index), logic::element_at(formula[1], index)));
    const Term by_parts =
        ground(logic::both(logic::equal(length, logic::length(formula[1])), each), is_asserted);
    return (is_asserted ? logic::both : logic::either)(lowered(formula), by_parts);
}

Term Grounder::lowered(Term term) {
    if (term.children().empty() && !term.is(Op::Apply)) {
        return term;
    }
    if (const auto found = lowered_.find(term); found != lowered_.end()) {
        return found->second;
    }
    const Term made =
        is_abbreviation(term) ? lowered(written_out(term))
        : term.is_binder()
            ? fold(term)
            : lowered_top(logic::map_children(term, [&](Term part) { return lowered(part); }));
    return lowered_.emplace(term, made).first->second;
}

Term Grounder::lowered_top(Term term) {
    if (term.is(Op::Select)) {
        return element(term[0], normal(term[1]));
    }
    if (term.is(Op::Length) ||
        (logic::is(term, logic::DataOp::Size) && term[0].type().is(TypeKind::Array))) {
        return term[0].is(Op::Store) ? lowered_top(logic::length(term[0][0]))
                                     : logic::length(term[0]);
    }
    if (term.is(Op::Div) || term.is(Op::Mod) || term.is(Op::Apply) || term.is(Op::Power)) {
        return logic::map_children(term, normal);
    }
    // Equal products are then the same term, which spares the solver most non-linear reasoning.
    if (compares_numbers(term) && logic::any_subterm(term, is_nonlinear)) {
        return logic::make(term.op(), {difference_of(term).to_term(), logic::numeral(0)});
    }
    return term;
}

Term Grounder::element(Term array, Term index) {
    if (array.is(Op::Ite)) {
        return logic::ite(array[0], element(array[1], index), element(array[2], index));
    }
    if (!array.is(Op::Store)) {
        return logic::element_at(array, index);
    }
    const Term older = element(array[0], index);
    const std::optional<Number> apart = difference_of(logic::equal(index, array[1])).as_number();
    if (apart && !apart->is_zero()) {
        return older;
    }
    // Code stores only within an array, which it owes apart from this.
    return apart ? array[2] : logic::ite(logic::equal(index, array[1]), array[2], older);
}

Term Grounder::fold(Term term) {
    if (!term.is_fold() || !term.type().is_numeric() || term.bindings().size() != 1) {
        return term;
    }
    const Term variable = logic::variable("#point", term.bindings()[0].type);
    const logic::OpenedBinder parts = logic::open(term, {&variable, 1});
    const std::optional<Stretch> stretch = stretch_of(parts);
    if (!stretch || (!unit_of(term) && !stretch->filter.is(Op::True))) {
        return term;
    }
    const Term shape = logic::bind(term.op(), {&variable, 1}, stretch->filter, parts.body);
    const std::string& name =
        fold_names_.try_emplace(shape, "#fold" + std::to_string(fold_names_.size())).first->second;
    folds_.try_emplace(name, Fold{term, variable, stretch->filter, parts.body});
    return logic::symbol(name, Terms{lowered(normal(stretch->low)), lowered(normal(stretch->high))},
                         term.type());
}

Term Grounder::instance(Term proxy, const Terms& values) {
    Universal& universal = universals_.at(proxy);
    if (!universal.instances.contains(values)) {
        const Term claim = ground(logic::substitute(universal.claim, universal.variables, values));
        universal.instances.emplace(values, logic::implies(proxy, claim));
    }
    return universal.instances.at(values);
}

Term Grounder::unfolding(Term term) {
    using namespace logic::notation;
    if (const auto found = unfoldings_.find(term); found != unfoldings_.end()) {
        return found->second;
    }
    Term fact;
    if (term.is(Op::Symbol) && folds_.contains(term.name())) {
        fact = unfolding_of_fold(term);
    } else if (term.is(Op::Apply) && term.function().has_body) {
        fact = logic::implies(term.function().accepts(term.children()),
                              logic::equal(term, written_out(term)) &&
                                  term.function().yields(term, term.children()));
    } else if (term.is(Op::Power) && !term[1].is(Op::Numeral)) {
        fact = logic::implies(is_zero(term[1]), logic::equal(term, one())) &&
               logic::implies(positive(term[1]),
                              logic::equal(term, term[0] * power(term[0], term[1] - 1)));
    } else if (term.is(Op::Length)) {
        fact = non_negative(term);
    }
    fact = ground(fact);
    return unfoldings_.emplace(term, fact).first->second;
}

Term Grounder::unfolding_of_fold(Term term) {
    using namespace logic::notation;
    const Fold& shape = folds_.at(term.name());
    const std::optional<Term> unit = unit_of(shape.binder);
    const Term low = term[0];
    const Term high = term[1];
    const auto over = [&](Term from, Term to) {
        return logic::symbol(term.name(), Terms{normal(from), normal(to)}, term.type());
    };
    const auto at = [&](Term point) {
        const Term value = unit ? choose(shape.filter, shape.body, *unit) : shape.body;
        return logic::substitute(value, shape.variable, normal(point));
    };
    const Term least = unit ? logic::implies(le(high, low), logic::equal(term, *unit))
                            : logic::implies(eq(high, low + 1), logic::equal(term, at(low)));
    const Term splits =
        logic::equal(term, over_both(shape.binder, over(low, high - 1), at(high - 1))) &&
        logic::equal(term, over_both(shape.binder, at(low), over(low + 1, high)));
    return least && logic::implies(lt(unit ? low : low + 1, high), splits);
}

/// Instantiates each quantifier where the formulas read the arrays that it speaks of.
class Grounder::Instantiation {
public:
    explicit Instantiation(Grounder& grounder) : grounder_(grounder) {}

    Support of(std::span<const Term> formulas) {
        constexpr int most_rounds = 6;
        read(Terms(formulas.begin(), formulas.end()), 0);
        for (round_ = 1; round_ <= most_rounds; ++round_) {
            Terms found;
            for (const Term proxy : proxies_) {
                instantiate(proxy, found);
            }
            if (found.empty()) {
                break;
            }
            support_.facts.append_range(found);
            read(found, 0);
        }
        return std::move(support_);
    }

private:
    void read(const Terms& formulas, int depth) {
        Terms unfolded;
        logic::visit(formulas, [&](Term part) {
            if (part.is_binder() || !seen_.insert(part).second) {
                return false;
            }
            note(part);
            const bool unfolds = part.is(Op::Length) || (part.is(Op::Apply) && depth < 2) ||
                                 ((part.is(Op::Symbol) || part.is(Op::Power)) && depth < 1);
            if (const Term fact = unfolds ? grounder_.unfolding(part) : Term();
                !fact.is(Op::True)) {
                unfolded.push_back(fact);
            }
            return true;
        });
        if (!unfolded.empty()) {
            support_.facts.append_range(unfolded);
            read(unfolded, depth + 1);
        }
    }

    void note(Term part) {
        support_.is_linear = support_.is_linear && !is_nonlinear(part);
        // Later rounds bring no new index, or `a[i] = a[i - 1]` would never stop.
        if (part.is(Op::Select) && (round_ <= 1 || indices_.contains(part[1]))) {
            indices_.insert(part[1]);
            reads_.push_back(part);
        } else if (part.is(Op::Variable) && grounder_.universals_.contains(part)) {
            proxies_.push_back(part);
        } else if (part.is(Op::Variable) && round_ == 0 &&
                   part.name().starts_with(witness_prefix)) {
            witnesses_.push_back(part);
        }
    }

    Terms values_for(const Universal& universal, std::size_t position) const {
        const Term variable = universal.variables[position];
        Terms values;
        for (const Pattern& pattern : universal.patterns[position]) {
            const bool is_a_row = logic::occurs_any(universal.variables, pattern.array);
            for (const Term read : reads_) {
                if (is_a_row ? read[0].type() != pattern.array.type() : read[0] != pattern.array) {
                    continue;
                }
                const std::optional<Term> value =
                    pattern.index == variable
                        ? read[1]
                        : obligations::solve_for(variable, pattern.index, read[1]);
                if (value && !logic::occurs_any(universal.variables, *value)) {
                    add_once(values, *value);
                }
            }
        }
        const bool is_direct =
            std::ranges::contains(universal.patterns[position], variable, &Pattern::index);
        Terms others = witnesses_;
        others.append_range(universal.ends);
        // An exponent moves by one in a turn.
        for (const Term witness : universal.claim.contains(Op::Power) ? witnesses_ : Terms()) {
            for (const int step :
                 witness.type() == Type::integer() ? std::vector{1, -1} : std::vector<int>()) {
                others.push_back(normal(logic::plus(witness, logic::numeral(step))));
            }
        }
        for (const Term other : others) {
            if (!is_direct && other.type() == variable.type()) {
                add_once(values, other);
            }
        }
        return values;
    }

    void instantiate(Term proxy, Terms& found) {
        constexpr std::size_t most_instances = 1500;
        constexpr std::size_t most_points = 64;
        std::vector<Terms> points{{}};
        const Universal& universal = grounder_.universals_.at(proxy);
        for (std::size_t position = 0; position < universal.variables.size(); ++position) {
            std::vector<Terms> longer;
            for (const Term value : values_for(universal, position)) {
                for (std::size_t i = 0; i < points.size() && longer.size() < most_points; ++i) {
                    longer.emplace_back(points[i]).push_back(value);
                }
            }
            points = std::move(longer);
        }
        for (const Terms& point : points) {
            if (const Term fact = grounder_.instance(proxy, point);
                made_.size() < most_instances && made_.insert(fact).second) {
                found.push_back(fact);
            }
        }
    }

    Grounder& grounder_;
    Support support_;
    int round_ = 0;
    std::unordered_set<Term> seen_;
    std::unordered_set<Term> made_;
    std::unordered_set<Term> indices_;
    Terms reads_;
    Terms proxies_;
    Terms witnesses_;
};

Grounder::Support Grounder::support_of(std::span<const Term> formulas) {
    return Instantiation(*this).of(formulas);
}

} // namespace uriel::engine::inference
