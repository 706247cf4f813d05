#include "obligations/sets/translation/encoder.hpp"

#include "logic/limits.hpp"
#include "logic/sets/evaluator.hpp"
#include "obligations/sets/translation/triggers.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t steps_for_a_formula = 150'000;
constexpr std::size_t most_pairwise_distinct = 8;
/// A larger set without variables is named as a whole.
constexpr std::uint32_t largest_spelled_set = 200;

void add_leaf_types(Type type, std::vector<Type>& types) {
    if (!is_tuple(type)) {
        types.push_back(type);
        return;
    }
    for (const Type part : type.parts()) {
        add_leaf_types(part, types);
    }
}

std::vector<Type> leaf_types(Type type) {
    std::vector<Type> types;
    add_leaf_types(type, types);
    return types;
}

Terms part_of(const Terms& leaves, Type tuple, std::size_t position) {
    auto start = leaves.begin();
    for (std::size_t i = 0; i < position; ++i) {
        start += std::ssize(leaf_types(tuple.parts()[i]));
    }
    return {start, start + std::ssize(leaf_types(tuple.parts()[position]))};
}

bool is_nonlinear(Term term) {
    return term.type().is(TypeKind::Int) &&
           (term.is(Op::Div) || (term.is(Op::Mul) && !term[0].is(Op::Numeral))) &&
           !term[1].is(Op::Numeral);
}

bool has_lemmas(Term term) {
    switch (b::operator_of(term).value_or(SetOp::Named)) {
    case SetOp::Finite:
    case SetOp::Quotient:
    case SetOp::Remainder:
    case SetOp::Exponent:
    case SetOp::Card:
    case SetOp::Least:
    case SetOp::Greatest:
    case SetOp::Application:
    case SetOp::Iterate:
    case SetOp::Closure1:
    case SetOp::Size:
    case SetOp::Flatten:
    case SetOp::String: return true;
    default: return is_sum_or_product(term);
    }
}

} // namespace

const Encoding& Encoder::encode(Term formula) {
    if (const auto found = encodings_.find(formula); found != encodings_.end()) {
        return found->second;
    }
    current_ = {};
    noted_.clear();
    leaves_.clear();
    const bool is_long =
        is(formula, SetOp::Distinct) && formula.children().size() > most_pairwise_distinct;
    unfolder_.allow(steps_for_a_formula);
    try {
        current_.formula = is_long && !is_tuple(formula[0].type()) && !is_set(formula[0])
                               ? ranked(formula)
                               : this->formula(skolemised(unfolder_.unfold(formula)));
    } catch (const logic::LimitExceeded&) {
        current_ = {};
    }
    unfolder_.allow(steps_for_a_formula);
    return encodings_.emplace(formula, std::move(current_)).first->second;
}

/// Values differ when some function numbers them, which takes no formula for each pair.
Term Encoder::ranked(Term distinct) {
    Terms ranks;
    for (const Term value : distinct.children()) {
        const Term rank =
            logic::symbol("rank" + number_of(distinct), Terms{scalar(value)}, Type::integer());
        ranks.push_back(eq(rank, num(std::ssize(ranks))));
    }
    return all(ranks);
}

/// Naming the witnesses here lets lemmas speak of the terms that mention them.
Term Encoder::skolemised(Term core) {
    if (core.is(Op::And) || core.is(Op::Or)) {
        Terms parts = split(core.op(), core);
        for (Term& part : parts) {
            part = skolemised(part);
        }
        return join(core.op(), parts);
    }
    const Term atom = core.is(Op::Not) ? core[0] : core;
    if (atom.is(Op::Eq) && is_set(atom[0])) {
        return skolemised(unfolder_.unfold_set_equation(atom[0], atom[1], atom == core));
    }
    if (!core.is(Op::Exists)) {
        return core;
    }
    // The name depends on the formula alone, so a certificate can speak of it.
    Terms& alike = skolemised_[core.hash()];
    const auto place = std::ranges::find(alike, core) - alike.begin();
    if (place == std::ssize(alike)) {
        alike.push_back(core);
    }
    const std::string name = std::to_string(core.hash()) + "." + std::to_string(place);
    Terms witnesses;
    for (const logic::Binding& binding : core.bindings()) {
        witnesses.push_back(
            logic::private_constant(name + "." + std::to_string(witnesses.size()), binding.type));
        witnesses_.insert(witnesses.back());
    }
    return skolemised(logic::instantiate(core.body(), witnesses));
}

Term Encoder::formula(Term core) {
    if (core.is(Op::And) || core.is(Op::Or)) {
        Terms parts = split(core.op(), core);
        for (Term& part : parts) {
            part = formula(part);
        }
        return join(core.op(), parts);
    }
    if (core.is_quantifier()) {
        return quantifier(core);
    }
    return core.is(Op::Not) ? literal(core[0], false) : literal(core, true);
}

Term Encoder::literal(Term atom, bool positive) {
    Term encoded;
    if (atom.is(Op::Eq) && is_set(atom[0])) {
        return formula(unfolder_.unfold_set_equation(atom[0], atom[1], positive));
    }
    if (atom.is(Op::Eq) || atom.is(Op::Le)) {
        encoded = logic::make(atom.op(), {scalar(atom[0]), scalar(atom[1])});
    } else if (is(atom, SetOp::Member)) {
        const bool of_domain = is(atom[1], SetOp::Domain);
        Terms arguments = leaves(atom[0]);
        arguments.push_back(handle(of_domain ? atom[1][0] : atom[1]));
        encoded = logic::symbol(of_domain ? "in domain" : "in", arguments, Type::boolean());
        if (of_domain && unfolder_.is_structureless(atom[1][0])) {
            note(atom);
        }
    } else {
        encoded = is(atom, SetOp::Finite) ? symbols_for(atom, true).front() : scalar(atom);
    }
    return positive ? encoded : no(encoded);
}

Term Encoder::quantifier(Term core) {
    Scope::Frame frame(unfolder_.scope());
    const Term body = frame.open(core).body;
    if (core.is(Op::Exists)) {
        return logic::exists(frame.variables(), formula(body));
    }
    if (!body.is(Op::Trigger)) {
        current_.quantifies_over_sets =
            current_.quantifies_over_sets || std::ranges::any_of(frame.variables(), is_set);
        return with_plain_arguments(frame.variables(), formula(body), unfolder_.scope());
    }
    const Term subject = body[1];
    const Terms patterns = is_value(subject)     ? Terms{handle(subject[0])}
                           : is_formula(subject) ? Terms{formula(subject)}
                           : is_set(subject)     ? Terms{handle(subject)}
                                                 : leaves(subject);
    return triggered(frame.variables(), formula(body[0]), patterns);
}

/// A formula inside a term counts under both signs. As something to be proved, an equation between
/// sets is about their members alone, which is right either way.
Term Encoder::condition(Term formula) {
    return no(this->formula(unfolder_.unfold(formula, false)));
}

Term Encoder::scalar(Term expression) {
    return leaves(unfolder_.reduce(expression)).front();
}

Terms Encoder::leaves(Term reduced) {
    if (const auto found = leaves_.find(reduced); found != leaves_.end()) {
        return found->second;
    }
    Terms result = leaves_anew(reduced);
    leaves_.emplace(reduced, result);
    return result;
}

Terms Encoder::leaves_anew(Term reduced) {
    Terms result;
    if (is_formula(reduced)) {
        return {condition(reduced)};
    }
    if (reduced.is(Op::Ite)) {
        const Term test = condition(reduced[0]);
        result = leaves(reduced[1]);
        const Terms otherwise = leaves(reduced[2]);
        for (std::size_t i = 0; i < result.size(); ++i) {
            result[i] = choose(test, result[i], otherwise[i]);
        }
        return result;
    }
    if (is_set(reduced)) {
        note(as_value(reduced));
        return {handle(reduced)};
    }
    if (reduced.is(Op::Pair) || is(reduced, SetOp::Record)) {
        for (const Term part : reduced.children()) {
            std::ranges::copy(leaves(part), std::back_inserter(result));
        }
        return result;
    }
    if (reduced.is(Family::Literal)) {
        return {reduced};
    }
    if (reduced.is(Family::Ring) || reduced.is(Family::Arithmetic)) {
        if (is_nonlinear(reduced) && is_ground(reduced)) {
            note(reduced);
        }
        return {logic::map_children(reduced, [this](Term part) { return scalar(part); })};
    }
    return symbols_for(reduced, true);
}

/// Some term for the set, of which nothing need be known.
Term Encoder::handle(Term set) {
    const Term reduced = unfolder_.reduce(set);
    return reduced.is(Op::Ite)
               ? choose(condition(reduced[0]), handle(reduced[1]), handle(reduced[2]))
               : symbols_for(reduced, true).front();
}

/// The term's own operator as uninterpreted symbols, one for each leaf of its value.
Terms Encoder::symbols_for(Term term, bool with_lemmas) {
    if (term.is_name() && !is_tuple(term.type())) {
        return {term};
    }
    if (term.is(Op::First) || term.is(Op::Second) || is(term, SetOp::Field)) {
        const std::size_t position = is(term, SetOp::Field)
                                         ? b::field_position(term[0].type(), term.name())
                                         : (term.is(Op::First) ? 0 : 1);
        return part_of(leaves(unfolder_.reduce(term[0])), term[0].type(), position);
    }
    if (is_opaque(term) && !term[0].is(Op::Eq)) {
        return symbols_for(term[0], false);
    }
    if (is_opaque(term)) {
        Terms left;
        Terms right;
        append_operand(term[0][0], false, left);
        append_operand(term[0][1], false, right);
        std::ranges::transform(left, right, left.begin(), eq);
        return {all(left)};
    }
    if (const std::optional<Term> relation = subject_of_sequence_atom(term)) {
        note(sequence_atom(unfolder_.reduce(*relation)));
        return {logic::symbol("is a sequence", Terms{handle(*relation)}, Type::boolean())};
    }
    if (with_lemmas && has_lemmas(term)) {
        note(term);
    }
    Terms arguments;
    Term shape = term;
    if (term.is_binder()) {
        shape = logic::map_children(term, [&](Term part) { return shape_of(part, arguments); });
    } else if (!is_set(term) || !is_ground(term) || term.size() <= largest_spelled_set ||
               is(term, SetOp::Application)) {
        std::size_t position = 0;
        shape = logic::map_children(term, [&](Term operand) {
            const bool as_data =
                term.is(Op::Symbol) || (is(term, SetOp::Application) && position > 0);
            ++position;
            append_operand(operand, as_data, arguments);
            return logic::variable("", operand.type());
        });
    }
    Terms symbols;
    for (const Type type : leaf_types(term.type())) {
        symbols.push_back(logic::symbol(number_of(shape) + "." + std::to_string(symbols.size()),
                                        arguments, type));
    }
    return symbols;
}

/// A part of a binder with holes for the expressions that do not depend on its variables.
Term Encoder::shape_of(Term part, Terms& arguments) {
    if (part.loose() == 0 && !is_formula(part)) {
        append_operand(part, false, arguments);
        return logic::variable("", part.type());
    }
    return logic::map_children(part, [&](Term child) { return shape_of(child, arguments); });
}

void Encoder::append_operand(Term operand, bool as_data, Terms& arguments) {
    if (is_set(operand) && !as_data) {
        arguments.push_back(handle(operand));
    } else {
        std::ranges::copy(leaves(unfolder_.reduce(operand)), std::back_inserter(arguments));
    }
}

void Encoder::note(Term subject) {
    if (noted_.insert(subject).second) {
        current_.subjects.push_back(subject);
    }
}

std::string Encoder::number_of(Term term) {
    return std::to_string(numbers_.emplace(term, numbers_.size()).first->second);
}

} // namespace uriel::obligations::sets
