#include "tests/obligations/sets/random_formulas.hpp"

#include <algorithm>

namespace uriel::tests {

using namespace obligations::sets;

RandomWorld::RandomWorld(std::uint32_t seed) : sampler_(values_, {}, seed) {
    const Term small = interval(num(0), num(3));
    const Term places = interval(num(1), num(3));
    const Term subsets = make(SetOp::Pow, {places});
    const Term sequences = make(SetOp::Seq, {small});
    declare("x", interval(num(-3), num(3)), false);
    declare("n", small, false);
    declare("A", make(SetOp::Pow, {small}), false);
    declare("B", subsets, true);
    declare("r", make(SetOp::Relations, {small, small}), false);
    declare("q", make(SetOp::Relations, {places, small}), true);
    declare("f", make(SetOp::PartialFunctions, {small, small}), true);
    declare("g", make(SetOp::TotalFunctions, {places, small}), true);
    declare("h", make(SetOp::Bijections, {small, small}), true);
    declare("s", sequences, true);
    declare("t", sequences, false);
    declare("C", make(SetOp::Pow, {subsets}), false);
    declare("k", make(SetOp::PartialFunctions, {places, subsets}), true);
    declare("u", make(SetOp::Seq, {make(SetOp::Seq, {interval(num(0), num(1))})}), true);
    terms_.push_back(num(1));
    terms_.push_back(b::empty_set(Type::integer()));
}

void RandomWorld::declare(const std::string& name, Term set, bool stated) {
    const Term variable = logic::variable(name, set.type().element());
    values_.values[variable] = sampler_.from(set);
    terms_.push_back(variable);
    if (stated && b::Evaluator(values_).holds(in(variable, set)) == true) {
        declarations_.push_back(in(variable, set));
    }
}

Term RandomWorld::any_term() {
    return terms_[sampler_.below(terms_.size())];
}

Term RandomWorld::term_of(Type type) {
    for (int tries = 0; tries < 20; ++tries) {
        if (const Term term = any_term(); term.type() == type) {
            return term;
        }
    }
    return *b::literal(sampler_.of_type(type), type);
}

std::optional<Term> RandomWorld::use(SetOp op) {
    const std::string_view signature = b::describe(op).signature;
    const auto arity = signature.empty() ? 2 : std::ranges::count(signature, ' ') - 1;
    for (int tries = 0; tries < 400; ++tries) {
        Terms operands(static_cast<std::size_t>(arity));
        std::ranges::generate(operands, [this] { return any_term(); });
        try {
            return make(op, operands);
        } catch (const logic::TypeError&) {
            continue;
        }
    }
    return std::nullopt;
}

Term RandomWorld::binder() {
    const Terms bound{logic::variable("n", Type::integer())};
    const Term range = in(bound[0], term_of(Type::set(Type::integer())));
    const Term number = term_of(Type::integer());
    switch (sampler_.below(7)) {
    case 0: return logic::bind(Op::Sum, bound, range, number);
    case 1: return logic::bind(Op::Product, bound, range, number);
    case 2: return b::lambda(bound, range, number);
    case 3: return b::comprehension(bound, logic::both(range, claim_about(any_term())));
    case 4: return b::quantified_union(bound, range, term_of(Type::set(Type::integer())));
    case 5: return logic::forall(bound, logic::implies(range, claim_about(any_term())));
    default: return logic::exists(bound, logic::both(range, claim_about(any_term())));
    }
}

void RandomWorld::grow(int steps) {
    for (int step = 0; step < steps; ++step) {
        const Term a = term_of(Type::integer());
        const Term b = term_of(Type::integer());
        std::optional<Term> term;
        switch (sampler_.below(12)) {
        case 0:
        case 1: term = binder(); break;
        case 2:
            term = logic::make(
                std::array{Op::Add, Op::Sub, Op::Mul, Op::Pair}.at(sampler_.below(4)), {a, b});
            break;
        case 3: term = make(SetOp::Enumeration, {b::maplet(a, b)}); break;
        case 4: term = b::record({"aa", "bb"}, {a, term_of(Type::set(Type::integer()))}); break;
        default:
            term = use(static_cast<SetOp>(sampler_.below(static_cast<std::size_t>(SetOp::Record))));
        }
        if (term && term->size() < 25) {
            terms_.push_back(*term);
        }
    }
}

Term RandomWorld::claim_about(Term term) {
    if (term.type().is(TypeKind::Bool)) {
        return term;
    }
    const std::optional<logic::Value> value = b::Evaluator(values_, 2000).evaluate(term);
    const bool is_small = value && value->items().size() <= 8;
    if (is_set(term) && (!is_small || sampler_.below(2) == 0)) {
        return in(term_of(term.type().element()), term);
    }
    return logic::equal(term, is_small && sampler_.below(3) != 0 ? *b::literal(*value, term.type())
                                                                 : term_of(term.type()));
}

Terms RandomWorld::pinning(Term term) const {
    Terms facts;
    for (const Term name : logic::free_names(term)) {
        facts.push_back(logic::equal(name, *b::literal(values_.values.at(name), name.type())));
    }
    return facts;
}

} // namespace uriel::tests
