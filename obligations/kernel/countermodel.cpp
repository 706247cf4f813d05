#include "obligations/kernel/countermodel.hpp"

#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/sets/evaluator.hpp"
#include "obligations/canonical/vocabulary.hpp"
#include "obligations/kernel/set_rules.hpp"

#include <algorithm>

namespace uriel::obligations {

Number Root::at(const Number& point) const {
    return std::ranges::fold_left(
        coefficients, Number(),
        [&](const Number& sum, const Number& next) { return sum * point + next; });
}

Term Root::in(Term unknown) const {
    return std::ranges::fold_left(coefficients, zero(), [&](Term sum, const Number& next) {
        return sum * unknown + logic::numeral(next);
    });
}

} // namespace uriel::obligations

namespace uriel::obligations::kernel {

using namespace logic;

namespace {

constexpr std::uint64_t fuel = 2'000'000;

std::optional<std::int64_t> size_of(Type declared, const Counterexample& model) {
    if (const auto found = model.carriers.find(declared); found != model.carriers.end()) {
        return found->second;
    }
    return model.universe > 0 && declared != logic::sets::string_type()
               ? std::optional(model.universe)
               : std::nullopt;
}

bool has_type(const Value& value, Type type, const Counterexample& model) {
    const auto items_have = [&](ValueKind kind) {
        return value.kind() == kind && std::ranges::all_of(value.items(), [&](const Value& item) {
                   return has_type(item, type.element(), model);
               });
    };
    const auto parts_have = [&](std::span<const Type> types) {
        return std::ranges::equal(value.items(), types, [&](const Value& item, Type part) {
            return has_type(item, part, model);
        });
    };
    switch (type.kind()) {
    case TypeKind::Bool: return value.kind() == ValueKind::Bool;
    case TypeKind::Int: return value.kind() == ValueKind::Number && value.number().is_integer();
    case TypeKind::Real: return value.kind() == ValueKind::Number;
    case TypeKind::Declared:
        if (type == logic::sets::string_type()) {
            return value.kind() == ValueKind::Array;
        }
        return value.kind() == ValueKind::Element && value.number() >= 0 &&
               (!size_of(type, model) || value.number() < *size_of(type, model));
    case TypeKind::Array: return items_have(ValueKind::Array);
    case TypeKind::Bag: return items_have(ValueKind::Bag);
    case TypeKind::Set:
    case TypeKind::FiniteSet: return items_have(ValueKind::Set);
    case TypeKind::Char:
        return value.kind() == ValueKind::Char &&
               row_of(DataOp::Character)
                   .calculate({}, std::array{Value::of_number(value.number())});
    case TypeKind::Map:
        return value.kind() == ValueKind::Map &&
               std::ranges::all_of(value.items(), [&](const Value& entry) {
                   return has_type(entry, Type::pair(type.parts()[0], type.parts()[1]), model);
               });
    case TypeKind::Data: {
        const std::optional<std::size_t> which =
            value.kind() == ValueKind::Data ? type.datatype().constructor_named(value.constructor())
                                            : std::nullopt;
        return which && value.number() == static_cast<std::int64_t>(*which) &&
               parts_have(field_types(type, *which));
    }
    case TypeKind::Unknown: return false;
    case TypeKind::Pair:
    case TypeKind::Record: break;
    }
    return value.kind() == ValueKind::Tuple && parts_have(type.parts());
}

/// A polynomial that changes sign between two points has a root between them. There may be several:
/// what is proved of the name is then proved of each.
bool have_values(const Counterexample& model) {
    return std::ranges::all_of(model.roots, [&](const Root& root) {
        return root.name.is_name() && root.name.type() == Type::real() &&
               !model.values.contains(root.name) &&
               std::ranges::count(model.roots, root.name, &Root::name) == 1 &&
               root.low < root.high && root.at(root.low).sign() * root.at(root.high).sign() < 0;
    });
}

/// States a condition for the prover, under hypotheses that are all true of the model. They may
/// say less than all, since a proof then covers more models.
class Description {
public:
    Description(const Counterexample& model, Term condition)
        : model_(&model), condition_(condition) {}

    /// With `substitutes`, literals stand for the names that have them. That will not do where a
    /// function's body may name a constant.
    Sequent sequent(std::shared_ptr<const Theory> theory, bool substitutes) {
        Vocabulary vocabulary;
        vocabulary.add(condition_);
        Sequent described{.goal = condition_, .theory = std::move(theory)};
        Substitution stand_ins;
        for (const Term name : names_reached(std::span(&condition_, 1))) {
            const auto value = model_->values.find(name);
            const bool is_valued = value != model_->values.end();
            const std::optional<Term> literal =
                substitutes && is_valued ? logic::sets::literal(value->second, name.type())
                                         : std::nullopt;
            // The proof makes its own witnesses, so those that the premises had give up their
            // names.
            const bool is_renamed = sets::Premises::holds_own_name(name);
            const Term stand_in =
                literal.value_or(is_renamed ? eigenvariable("valued", name.type(),
                                                            condition_.newest() + name.newest())
                                            : name);
            stand_ins.emplace(name, stand_in);
            if (is_valued && !literal) {
                described.local.push_back(has_value(stand_in, value->second));
            }
            if (const auto root = std::ranges::find(model_->roots, name, &Root::name);
                root != model_->roots.end()) {
                described.local.push_back(is_zero(root->in(stand_in)) &&
                                          less(numeral(root->low), stand_in) &&
                                          less(stand_in, numeral(root->high)));
            }
        }
        for (const Type type : vocabulary.types) {
            described.local.push_back(has_members(type));
        }
        std::erase(described.local, boolean(true));
        described.goal = substitute(condition_, stand_ins);
        return described;
    }

private:
    [[nodiscard]] Term member(Type type, std::int64_t ordinal) const {
        return eigenvariable("member " + std::to_string(ordinal), type, condition_.newest() + 1);
    }

    [[nodiscard]] Term has_value(Term term, const Value& value) const {
        if (const std::optional<Term> literal =
                term.type().is(TypeKind::Array) ? std::nullopt : literal_of(value, term.type());
            literal && !term.type().is_scalar()) {
            return equal(term, *literal);
        }
        if (const std::optional<Term> literal = logic::sets::literal(value, term.type())) {
            return term.type().is(TypeKind::Bool) ? (value.truth() ? term : !term)
                                                  : equal(term, *literal);
        }
        if (value.kind() == ValueKind::Element) {
            return equal(term, member(term.type(), *value.number().to_int64()));
        }
        if (!term.type().is(TypeKind::Array)) {
            return boolean(true);
        }
        Term facts = equal(length(term), numeral(std::ssize(value.items())));
        for (std::int64_t index = 0; index < std::ssize(value.items()); ++index) {
            facts = facts && has_value(element_at(term, numeral(index)),
                                       value.items()[static_cast<std::size_t>(index)]);
        }
        return facts;
    }

    [[nodiscard]] Term has_members(Type type) const {
        constexpr std::int64_t most_listed = 24;
        const std::optional<std::int64_t> count = size_of(type, *model_);
        if (!count || *count > most_listed) {
            return boolean(true);
        }
        Term distinct = boolean(true);
        Term listed = boolean(false);
        for (std::int64_t ordinal = 0; ordinal < *count; ++ordinal) {
            listed = listed || equal(bound(0, type), member(type, ordinal));
            for (std::int64_t earlier = 0; earlier < ordinal; ++earlier) {
                distinct = distinct && !equal(member(type, earlier), member(type, ordinal));
            }
        }
        return distinct && binder(Op::Forall, {{"", type}}, boolean(true), listed);
    }

    const Counterexample* model_;
    Term condition_;
};

std::optional<bool> truth_of(Term condition, Evaluator& evaluator) {
    try {
        return evaluator.holds(condition);
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

} // namespace

bool is_closed(Term axiom, const Definitions* definitions) {
    Vocabulary vocabulary;
    vocabulary.add(axiom);
    return vocabulary.open.empty() &&
           std::ranges::all_of(vocabulary.functions, [&](const Function* function) {
               return definitions == nullptr || definitions->contains(function);
           });
}

Gate::Gate(const Inference& split, std::size_t part) : whole_(split.conclusion()), part_(part) {
    require(split.rule() == Rule::Split,
            "a counterexample to a premise need not be one to the conclusion");
    const Sequent& piece = split.premises().at(part);
    claim_ = {piece.local, piece.goal};
    std::ranges::copy(piece.shared->all(), std::back_inserter(claim_.hypotheses));
    for (std::size_t position = 0; whole_.theory && position < whole_.theory->statements.size();
         ++position) {
        if (const Theory::Statement& statement = whole_.theory->statements[position];
            statement.is_axiom) {
            claim_.axioms.push_back(statement.formula);
        }
    }
}

Gate::Gate(const Inference& split, std::size_t part, const Restriction& restrict,
           sets::Premises& simplified)
    : Gate(split, part) {
    require(!whole_.theory, "a sequent of set theory has a theory");
    simplified = SetRules::hypotheses_of(split.premises()[part], SetRules::Functions::Replaced);
    if (restrict) {
        simplified.assume(restrict(simplified));
    }
    simplified.assume({sets::no(claim_.goal)});
    claim_ = {.goal = boolean(false)};
    for (auto premise = simplified.all().rbegin(); premise != simplified.all().rend(); ++premise) {
        claim_.hypotheses.push_back((*premise)->formula);
    }
    of_sets_ = true;
}

void Gate::discharge(const Theorem& theorem) {
    const Sequent& proved = theorem.sequent();
    require(!proved.theory && theorem.oracles().empty(), "a condition is discharged on trust");
    for (const Term hypothesis : proved.hypotheses()) {
        require(hypothesis != proved.goal && std::ranges::contains(claim_.hypotheses, hypothesis),
                "a condition is discharged by what is no other condition");
    }
    std::erase(claim_.hypotheses, proved.goal);
}

// A definition is sound only where the `where` clauses and axioms before it hold; elsewhere its
// equation may be contradictory, and would prove anything. So each condition is proved on its own.
// A proof then unfolds only the functions that the condition reaches, which were declared before
// it, and rest only on earlier conditions. By induction on that order, all hold when all pass.
std::optional<Countermodel> Gate::confirm(Counterexample proposed,
                                          const Confirmer& confirmer) const {
    const bool is_typed = std::ranges::all_of(proposed.values, [&](const auto& entry) {
        return has_type(entry.second, entry.first.type(), proposed);
    });
    if (!is_typed || !have_values(proposed) ||
        std::ranges::any_of(proposed.carriers,
                            [](const auto& carrier) { return carrier.second < 1; })) {
        return std::nullopt;
    }
    Evaluator evaluator(
        proposed.values,
        {.fuel = fuel,
         .unspecified =
             proposed.unspecified ? std::optional(proposed.unspecified->first) : std::nullopt,
         .universe = proposed.universe > 0 ? std::optional(proposed.universe) : std::nullopt,
         .carriers = &proposed.carriers,
         .samples_long_ranges = of_sets_});
    Terms undecided;
    const auto may_hold = [&](Term formula, bool is_axiom) {
        return std::ranges::all_of(conjuncts(formula), [&](Term condition) {
            const std::optional<bool> truth = truth_of(condition, evaluator);
            if (evaluator.chosen()) {
                proposed.unspecified->second = *evaluator.chosen();
            }
            // Even a closed axiom may be what fixes the unspecified values.
            if (!truth && !(is_axiom && !proposed.unspecified &&
                            is_closed(condition, &whole_.theory->definitions))) {
                undecided.push_back(condition);
            }
            return truth != false;
        });
    };
    if (!may_hold(!claim_.goal, false) ||
        !std::ranges::all_of(claim_.hypotheses,
                             [&](Term formula) { return may_hold(formula, false); }) ||
        !std::ranges::all_of(claim_.axioms,
                             [&](Term formula) { return may_hold(formula, true); })) {
        return std::nullopt;
    }
    std::string by = "evaluator";
    for (const Term condition : undecided) {
        // The theorem must not reach a definition that the condition does not.
        std::shared_ptr<Theory> reached = whole_.theory ? std::make_shared<Theory>() : nullptr;
        for (const Function* function : functions_reached(std::span(&condition, 1))) {
            if (reached && whole_.theory->definitions.contains(function)) {
                reached->definitions.insert(function);
            }
        }
        const Sequent wanted = Description(proposed, condition).sequent(reached, of_sets_);
        const std::optional<Theorem> theorem = confirmer ? confirmer(wanted) : std::nullopt;
        if (!theorem || theorem->sequent() != wanted) {
            return std::nullopt;
        }
        by = theorem->by() == "simplifier" ? by : theorem->by();
    }
    proposed.undecided = std::move(undecided);
    return Countermodel(whole_, part_, std::move(proposed), std::move(by));
}

} // namespace uriel::obligations::kernel
