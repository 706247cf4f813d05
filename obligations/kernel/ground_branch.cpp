#include "obligations/kernel/ground_branch.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations::kernel {

using namespace logic;

namespace {

constexpr std::string_view size_symbol = "size of";

} // namespace

bool is_recursive_field(Type owner, Type field) {
    std::vector<Type> reached{field};
    for (std::size_t next = 0; next < reached.size() && reached[next] != owner; ++next) {
        const Type type = reached[next];
        for (std::size_t which = 0;
             type.is(TypeKind::Data) && which < type.datatype().constructors.size(); ++which) {
            for (const Type part : field_types(type, which)) {
                if (!std::ranges::contains(reached, part)) {
                    reached.push_back(part);
                }
            }
        }
    }
    return std::ranges::contains(reached, owner);
}

Term size_of(Term value) {
    return symbol(size_symbol, std::span(&value, 1), Type::integer());
}

bool is_size(Term term) {
    return term.is(Op::Symbol) && term.children().size() == 1 && term == size_of(term[0]) &&
           term[0].type().is(TypeKind::Data);
}

/// Puts a name of its own for each term that the solver is not to look into. The terms' own values
/// are one way to interpret those names, so no model is lost.
class GroundBranch::Abstraction {
public:
    explicit Abstraction(bool native) : native_(native) {}

    Terms sizes;

    Term product(Term a, Term b) {
        return native_ ? of(a) * of(b) : private_symbol("*", Terms{of(a), of(b)}, (a * b).type());
    }

    Term of(Term term) {
        if (term.children().empty()) {
            return term;
        }
        if (const auto known = done_.find(term); known != done_.end()) {
            return known->second;
        }
        Term result;
        if (term.is_binder()) {
            result = private_symbol("binder " + std::to_string(binders_++), {}, term.type());
        } else if (term.is(Op::Mul) && !is_number(term[0]) && !is_number(term[1])) {
            result = product(term[0], term[1]);
        } else {
            result = map_children(term, [this](Term child) { return of(child); });
        }
        if (is_size(term)) {
            sizes.push_back(result);
        }
        return done_.emplace(term, result).first->second;
    }

private:
    bool native_;
    std::size_t binders_ = 0;
    std::unordered_map<Term, Term> done_;
};

GroundBranch::GroundBranch(Sequent sequent)
    : sequent_(std::move(sequent)), facts_(sequent_.hypotheses()) {
    static_cast<void>(sequent_.newest()); // refuses what is not made of formulas
    facts_.push_back(!sequent_.goal);
}

void GroundBranch::add_statement(std::size_t position) {
    require(sequent_.theory && position < sequent_.theory->statements.size(),
            "there is no such lemma or axiom");
    moves_.push_back({.rule = Rule::Statement, .numbers = {static_cast<std::int64_t>(position)}});
    statements_.push_back(position);
}

void GroundBranch::add_instance(Term quantifier, const Terms& values) {
    require(admitted(quantifier).is(Op::Forall), "what is instantiated is not universal");
    require(std::ranges::equal(values, quantifier.bindings(),
                               [](Term value, const Binding& binding) {
                                   return admitted(value).type() == binding.type;
                               }),
            "an instance has the wrong number of values, or one of the wrong type");
    const OpenedBinder instance = open(quantifier, values);
    facts_.push_back(implies(quantifier, implies(instance.range, instance.body)));
    moves_.push_back({.rule = Rule::Instance, .terms = values});
    moves_.back().terms.push_back(quantifier);
}

void GroundBranch::add_unfolding(Term call) {
    require(admitted(call).is(Op::Apply) && sequent_.theory &&
                sequent_.theory->definitions.contains(&call.function()),
            "what is unfolded is no call of a function that the theory defines");
    const Function& function = call.function();
    const Term equation = function.has_body
                              ? equal(call, function.at(function.body, call.children()))
                              : boolean(true);
    facts_.push_back(implies(function.accepts(call.children()),
                             equation && function.yields(call, call.children())));
    moves_.push_back({.rule = Rule::Unfold, .terms = {call}});
}

void GroundBranch::add_size(Term constructed) {
    require(is(admitted(constructed), DataOp::Construct), "what is measured is not constructed");
    std::optional<Term> total;
    for (const Term field : constructed.children()) {
        if (is_recursive_field(constructed.type(), field.type())) {
            total = total.value_or(one()) + size_of(field);
        }
    }
    facts_.push_back(equal(size_of(constructed), total.value_or(zero())));
    moves_.push_back({.rule = Rule::Size, .terms = {constructed}});
}

void GroundBranch::add_product(Term a, Term b, Term c) {
    require(
        std::ranges::all_of(Terms{a, b, c},
                            [](Term term) { return admitted(term).type() == Type::integer(); }) &&
            Polynomial::of(a * b - c).is_zero(),
        "a product is not what it is said to be");
    products_.push_back(equal(a * b, c));
    moves_.push_back({.rule = Rule::Product, .terms = {a, b, c}});
}

std::optional<Theorem> GroundBranch::close(bool native, Session& session,
                                           std::span<const smt::Attempt> attempts,
                                           smt::Answer& answer) const {
    Abstraction abstraction(native);
    smt::Query query;
    for (const Term fact : facts_) {
        query.assertions.push_back(abstraction.of(fact));
    }
    for (const Term identity : products_) {
        query.assertions.push_back(equal(abstraction.product(identity[0][0], identity[0][1]),
                                         abstraction.of(identity[1])));
    }
    for (const std::size_t position : statements_) {
        query.tracked.push_back(abstraction.of(sequent_.theory->statements[position].formula));
    }
    for (const Term size : abstraction.sizes) {
        query.assertions.push_back(non_negative(size));
    }
    const smt::Script script(query);
    smt::Attempt decisive;
    answer = session.check(script, attempts, std::nullopt, &decisive);
    if (answer.status != smt::Status::Unsat) {
        return std::nullopt;
    }
    session.emit(script, answer.status);
    const Step step{
        .rule = Rule::Ground,
        .numbers = {native ? 1 : 0, static_cast<std::int64_t>(decisive.method), decisive.effort}};
    Theorem theorem(sequent_, {step, moves_}, answer.solver);
    for (const std::size_t tracked : answer.core) {
        theorem.statements_.push_back(statements_.at(tracked));
    }
    std::ranges::sort(theorem.statements_);
    return theorem;
}

} // namespace uriel::obligations::kernel
