#include "tests/support/random_terms.hpp"

#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::tests {

using namespace logic;

namespace {

constexpr std::size_t free_integers = 3;

Term real_name() {
    return variable("r", Type::real());
}

Term truth_name() {
    return variable("p", Type::boolean());
}

} // namespace

RandomTerms::RandomTerms(unsigned seed) : random_(seed) {
    for (const char* name : {"x", "y", "z"}) {
        integers_.push_back(variable(name, Type::integer()));
    }
    for (const char* name : {"a", "b"}) {
        arrays_.push_back(variable(name, Type::array(Type::integer())));
    }
}

const std::vector<const Function*>& RandomTerms::functions() {
    static const std::vector<const Function*> both_functions = [] {
        const Term n = variable("n", Type::integer());
        const Term v = variable("v", Type::array(Type::integer()));
        Function& weigh = Function::declare(
            "weigh", {{n, Domain::natural()}, {v, Domain(v.type())}}, Domain::natural());
        const Term before = minus(n, numeral(1));
        weigh.body = ite(
            equal(n, numeral(0)), numeral(1),
            plus(logic::apply(weigh, Terms{before, v}), make(Op::Abs, {element_at(v, before)})));
        weigh.measure = n;
        Function& twice = Function::declare("twice", {{n, Domain(n.type())}}, Domain(n.type()));
        twice.body = plus(n, n);
        return std::vector<const Function*>{&weigh, &twice};
    }();
    return both_functions;
}

Term RandomTerms::formula(int depth) {
    using enum Op;
    switch (below(depth <= 0 ? 4 : 14)) {
    case 0: return below(3) == 0 ? truth_name() : make(Eq, {integer(0), integer(0)});
    case 4: return negation(formula(depth - 1));
    case 5:
    case 6:
    case 7:
        return make(one_of<Op>({And, Or, Implies, Iff}), {formula(depth - 1), formula(depth - 1)});
    case 8:
    case 9: return binder(one_of<Op>({Forall, Exists}), depth, 1 + below(4) / 3);
    case 10: return make(one_of<Op>({Eq, Lt, Ge}), {real(depth - 1), real(depth - 1)});
    case 11:
        return below(2) == 0 ? make(Eq, {array(depth - 1), array(depth - 1)})
                             : make(one_of<Op>({Eq, Ne}), {bag(depth), bag(depth)});
    default:
        return make(one_of<Op>({Eq, Ne, Lt, Le, Gt, Ge}), {integer(depth - 1), integer(depth - 1)});
    }
}

Term RandomTerms::integer(int depth) {
    using enum Op;
    switch (below(depth <= 0 ? 4 : 19)) {
    case 0: return numeral(below(7) - 2);
    case 1: return integers_.back();
    case 2:
    case 3: return one_of(integers_);
    case 4:
    case 5:
    case 6:
    case 7: return make(one_of<Op>({Add, Sub, Mul}), {integer(depth - 1), integer(depth - 1)});
    case 8:
    case 9: return make(one_of<Op>({Div, Mod, Min, Max}), {integer(depth - 1), integer(depth - 2)});
    case 10: return make(one_of<Op>({Neg, Abs}), {integer(depth - 1)});
    case 11: return make(Power, {integer(depth - 1), plus(integer(0), numeral(below(2)))});
    case 12: return ite(formula(depth - 1), integer(depth - 1), integer(depth - 1));
    case 13:
    case 14: return element_at(array(depth - 1), integer(depth - 1));
    case 15: return below(2) == 0 ? length(array(depth - 1)) : make(Floor, {real(depth - 1)});
    case 16:
        return below(2) == 0 ? logic::apply(*functions()[0], Terms{integer(0), array(depth - 1)})
                             : logic::apply(*functions()[1], Terms{integer(depth - 1)});
    default:
        return fold(one_of<Op>({Sum, Sum, Count, Product, MaxOf, MinOf}), depth, 1 + below(5) / 4);
    }
}

Term RandomTerms::real(int depth) {
    using enum Op;
    switch (below(depth <= 0 ? 3 : 5)) {
    case 0: return real_name();
    case 1: return coerce(numeral(Number(below(9) - 4) / 2), Type::real());
    case 2: return coerce(integer(depth), Type::real());
    default: return make(one_of<Op>({Add, Sub, Mul, Divide}), {real(depth - 1), real(depth - 1)});
    }
}

Term RandomTerms::array(int depth) {
    return depth < 0 || below(2) == 0
               ? one_of(arrays_)
               : make(Op::Store, {array(depth - 1), integer(0), integer(depth - 1)});
}

Term RandomTerms::bag(int depth) {
    return below(2) == 0 ? make(Op::BagLiteral, {integer(0), integer(0)}) : fold(Op::BagOf, depth);
}

Term RandomTerms::fold(Op op, int depth, int variables) {
    return binder(op, depth, variables);
}

Term RandomTerms::binder(Op op, int depth, int variables) {
    Terms names;
    Term range = boolean(true);
    while (static_cast<int>(names.size()) < variables) {
        const Term low = below(2) == 0 ? numeral(0) : integer(0);
        const Term high = below(3) == 0 ? plus(one_of(integers_), numeral(1)) : one_of(integers_);
        names.push_back(variable("i" + std::to_string(integers_.size()), Type::integer()));
        range = both(range, both(make(below(4) == 0 ? Op::Lt : Op::Le, {low, names.back()}),
                                 less(names.back(), high)));
        integers_.push_back(names.back());
    }
    if (op == Op::Count || below(3) == 0) {
        range = both(range, below(2) == 0 ? formula(depth - 2)
                                          : less(element_at(array(0), names.back()), integer(0)));
    }
    Term body = numeral(1);
    if (op == Op::Forall || op == Op::Exists) {
        body = formula(depth - 1);
    } else if (op != Op::Count) {
        body = below(3) == 0 ? element_at(array(0), names.back()) : integer(depth - 1);
    }
    integers_.resize(integers_.size() - names.size());
    return bind(op, names, range, body);
}

Valuation RandomTerms::valuation() {
    const auto small = [&] { return Value::of_number(below(4) == 0 ? -1 - below(3) : below(6)); };
    Valuation values{{real_name(), Value::of_number(Number(below(13) - 6) / 2)},
                     {truth_name(), Value::of_bool(below(2) == 0)}};
    for (const Term name : std::span(integers_).first(free_integers)) {
        values.emplace(name, small());
    }
    for (const Term name : arrays_) {
        std::vector<Value> items(static_cast<std::size_t>(below(7)));
        std::generate(items.begin(), items.end(), small);
        values.emplace(name, below(4) == 0 && values.contains(arrays_[0]) ? values.at(arrays_[0])
                                                                          : Value::array(items));
    }
    return values;
}

} // namespace uriel::tests
