#include "obligations/sets/premises/premises.hpp"

#include "obligations/canonical/pieces.hpp"
#include "obligations/sets/unfolding/knowledge.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::obligations::sets {
namespace {

constexpr std::string_view own_stem = "premise's witness";
/// A longer definition, unless it is a table, is better stated once than wherever its name stands.
constexpr std::uint32_t longest_definition = 1500;

Term without_builtin_names(Term formula) {
    return logic::rewrite(formula, [](Term part) {
        if (part.is(Op::Initial)) {
            return logic::variable(part.name() + "$0", part.type());
        }
        return is(part, SetOp::Named) ? part[0] : part;
    });
}

/// Numbers and truth values that an expression defines are left to the solver.
bool is_worth_substituting(Term value) {
    if (is_set(value) || is_tuple(value.type())) {
        return true;
    }
    return !value.contains(Op::Variable) && !value.contains(Op::Constant) && value.size() < 10;
}

/// Picks out the equations that define names without going round in a circle.
class DefinitionFinder {
public:
    DefinitionFinder(const Terms& facts, const Knowledge& kept) {
        // `dom(r) = S` says something about `r`, and a carrier set is better left a name.
        std::unordered_set<Term> carriers;
        for (const Term fact : facts) {
            if (is(fact, SetOp::Member) && is(fact[1], SetOp::Fin1) && fact[1][0] == fact[0]) {
                carriers.insert(fact[0]);
            }
        }
        for (const Term fact : facts) {
            for (std::size_t side = 0; side < 2 && fact.is(Op::Eq); ++side) {
                const bool stays =
                    (side == 1 && carriers.contains(fact[side])) ||
                    (kept.function(fact[side]) != nullptr && !fact[1 - side].is_name());
                if (fact[side].is_name() && !stays &&
                    candidates_.emplace(fact[side], fact[1 - side]).second) {
                    order_.push_back(fact[side]);
                    break;
                }
            }
        }
    }

    logic::Substitution find() {
        for (const Term name : order_) {
            resolve(name);
        }
        return std::move(found_);
    }

private:
    void resolve(Term name) {
        const auto candidate = candidates_.find(name);
        if (candidate == candidates_.end() || closed_.contains(name)) {
            return;
        }
        if (!open_.insert(name).second) {
            circular_.insert(name);
            return;
        }
        for (const Term used : logic::free_names(candidate->second)) {
            resolve(used);
        }
        closed_.insert(name);
        const Term value = logic::substitute(candidate->second, found_);
        if (!circular_.contains(name) && is_worth_substituting(value) &&
            (value.size() <= longest_definition || is(candidate->second, SetOp::Enumeration) ||
             is(candidate->second, SetOp::Sequence))) {
            found_.emplace(name, value);
        }
    }

    logic::Substitution candidates_;
    Terms order_;
    std::unordered_set<Term> open_;
    std::unordered_set<Term> closed_;
    std::unordered_set<Term> circular_;
    logic::Substitution found_;
};

std::optional<Term> subject_of(Term fact) {
    if (is(fact, SetOp::Distinct) && fact[0].type().is(TypeKind::Declared)) {
        return b::universe(fact[0].type());
    }
    const bool is_typing = is(fact, SetOp::Member) || is(fact, SetOp::Subset) ||
                           is(fact, SetOp::StrictSubset) || fact.is(Op::Eq);
    return is_typing && (fact[0].is_name() || is(fact[0], SetOp::Universe)) ? std::optional(fact[0])
                                                                            : std::nullopt;
}

PremisePtr premise_of(Term formula, std::optional<Term> subject, int layer) {
    Terms marks = marks_of({formula});
    if (subject && std::ranges::count(marks, *subject) == 0) {
        marks.push_back(*subject);
    }
    return std::make_shared<const Premise>(Premise{formula, std::move(marks), subject, layer});
}

} // namespace

Term Premises::new_name(Type type) {
    return logic::eigenvariable(own_stem, type, ++names_made_);
}

bool Premises::holds_own_name(Term formula) {
    return formula.newest() > 0 && logic::any_subterm(formula, [](Term part) {
               return part.is_name() && part.newest() > 0 && part.name() == own_stem;
           });
}

/// A name for each field lets a record's functions be known as functions.
void Premises::take_tuple_apart(Term tuple, Term space, Terms& parts) {
    Terms components;
    for (const Type type : tuple.type().parts()) {
        const std::size_t position = components.size();
        components.push_back(tuple.is_name() ? new_name(type) : tuple[position]);
        take_apart(in(components.back(), space[position]), true, parts);
    }
    parts.push_back(eq(tuple, assemble(tuple.type(), components)));
}

void Premises::take_apart(Term formula, bool positive, Terms& parts) {
    if (formula.is(Op::Not)) {
        take_apart(formula[0], !positive, parts);
    } else if (formula.is(positive ? Op::And : Op::Or) || (!positive && formula.is(Op::Implies))) {
        take_apart(formula[0], positive || formula.is(Op::Implies), parts);
        take_apart(formula[1], positive, parts);
    } else if (formula.is(positive ? Op::Exists : Op::Forall)) {
        Terms witnesses;
        for (const logic::Binding& binding : formula.bindings()) {
            witnesses.push_back(new_name(binding.type));
        }
        const logic::OpenedBinder opened = logic::open(formula, witnesses);
        take_apart(opened.range, true, parts);
        take_apart(opened.body, positive, parts);
    } else if (positive && is(formula, SetOp::Member) &&
               (is(formula[1], SetOp::Product) || is(formula[1], SetOp::Struct)) &&
               (formula[0].is_name() || formula[0].is(Op::Pair) || is(formula[0], SetOp::Record))) {
        take_tuple_apart(formula[0], formula[1], parts);
    } else if (!positive && formula.is(Op::Ne)) {
        parts.push_back(eq(formula[0], formula[1]));
    } else {
        parts.push_back(positive ? formula : no(formula));
    }
}

void Premises::assume(const Terms& formulas) {
    ++layers_;
    Terms facts;
    for (const Term formula : formulas) {
        take_apart(resolved(formula), true, facts);
    }
    Terms declarations;
    if (functions_ == Functions::Named) {
        declarations = facts;
        std::ranges::transform(premises_, std::back_inserter(declarations), &Premise::formula);
    }
    const logic::Substitution found = DefinitionFinder(facts, Knowledge(declarations)).find();
    const auto is_defined = [&found](Term name) { return found.contains(name); };
    std::vector<PremisePtr> premises;
    std::unordered_set<Term> seen;
    const auto add = [&](const PremisePtr& premise) {
        if (std::ranges::none_of(premise->marks, is_defined)) {
            if (!premise->formula.is(Op::True) && seen.insert(premise->formula).second) {
                premises.push_back(premise);
            }
            return;
        }
        const Term formula = logic::substitute(premise->formula, found);
        if (!(formula.is(Op::Eq) && formula[0] == formula[1]) && seen.insert(formula).second) {
            const std::optional<Term> subject = subject_of(formula);
            premises.push_back(
                premise_of(formula, subject ? subject : premise->subject, premise->layer));
        }
    };
    std::ranges::for_each(premises_, add);
    for (const Term fact : facts) {
        add(premise_of(fact, subject_of(fact), layers_));
    }
    premises_ = std::move(premises);
    for (auto& [name, value] : definitions_) {
        value = logic::substitute(value, found);
    }
    definitions_.insert(found.begin(), found.end());
}

Term Premises::name(Term term, Term set) {
    const Term name = new_name(term.type());
    const Term head = logic::free_names(term).front();
    for (PremisePtr& premise : premises_) {
        if (std::ranges::count(premise->marks, head) != 0 &&
            logic::occurs(term, premise->formula)) {
            premise = premise_of(logic::substitute(premise->formula, term, name), premise->subject,
                                 premise->layer);
        }
    }
    premises_.push_back(premise_of(in(name, set), name, layers_));
    premises_.push_back(premise_of(eq(name, term), name, layers_));
    return name;
}

Term Premises::resolved(Term formula) const {
    return logic::substitute(without_builtin_names(formula), definitions_);
}

Terms marks_of(const Terms& terms) {
    Terms marks;
    const std::function<void(Type)> add_carriers = [&](Type type) {
        if (type.is(TypeKind::Declared) && std::ranges::count(marks, b::universe(type)) == 0) {
            marks.push_back(b::universe(type));
        }
        std::ranges::for_each(type.parts(), add_carriers);
    };
    logic::visit(terms, [&](Term part) {
        if (part.is_name()) {
            marks.push_back(part);
        }
        if (part.children().empty()) {
            add_carriers(part.type());
        }
        return true;
    });
    return marks;
}

std::vector<Case> cases_of(Term goal) {
    std::vector<Case> cases;
    const auto fresh = [](const logic::Binding& binding, const Terms&) {
        return logic::fresh_variable(binding.name, binding.type);
    };
    for (Piece& piece : obligations::split(goal, fresh)) {
        cases.push_back({std::move(piece.hypotheses), piece.goal});
    }
    return cases;
}

} // namespace uriel::obligations::sets
