#include "logic/values/evaluator.hpp"

#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

/// `with_deep_stack` has room for this many nested subterms and calls.
constexpr std::uint32_t deepest_evaluation = 120'000;

std::optional<std::size_t> position_in(const Value& array, const Value& index) {
    const std::optional<std::int64_t> position = index.number().to_int64();
    if (!position || *position < 0 || static_cast<std::size_t>(*position) >= array.items().size()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(*position);
}

bool related(Op op, std::strong_ordering order) {
    switch (op) {
    case Op::Ne: return std::is_neq(order);
    case Op::Lt: return std::is_lt(order);
    case Op::Le: return std::is_lteq(order);
    case Op::Gt: return std::is_gt(order);
    case Op::Ge: return std::is_gteq(order);
    default: return std::is_eq(order);
    }
}

/// Nothing outside the operator's domain.
std::optional<Number> calculate(Op op, const Number& a, const Number& b) {
    switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return a - b;
    case Op::Mul: return a * b;
    case Op::Neg: return -a;
    case Op::Divide: return b.is_zero() ? std::nullopt : std::optional(a / b);
    case Op::Div: return b.is_zero() ? std::nullopt : std::optional(a.div(b));
    case Op::Mod: return b.is_zero() ? std::nullopt : std::optional(a.mod(b));
    case Op::Power: return b.sign() < 0 ? std::nullopt : std::optional(a.pow(b));
    case Op::Min: return std::min(a, b);
    case Op::Max: return std::max(a, b);
    case Op::Abs: return a.abs();
    case Op::Floor: return a.floor();
    default: return a;
    }
}

} // namespace

Evaluator::Evaluator(const Valuation& valuation, EvaluatorOptions options)
    : valuation_(&valuation), options_(std::move(options)) {}

std::optional<Value> Evaluator::evaluate(Term term) {
    fuel_ = options_.fuel;
    depth_ = 0;
    stopping_ = false;
    bound_.clear();
    chosen_.reset();
    for (auto& function : functions_) {
        function.second.results.clear();
    }
    return eval(term);
}

std::optional<bool> Evaluator::holds(Term formula) {
    const Result result = evaluate(formula);
    return result ? std::optional(result->truth()) : std::nullopt;
}

Evaluator::Result Evaluator::eval(Term term) {
    if (fuel_ == 0 || depth_ >= deepest_evaluation) {
        fuel_ = 0;
        return give_up(Stuck::OutOfFuel, term);
    }
    --fuel_;
    ++depth_;
    Result result = eval_operator(term);
    --depth_;
    return result;
}

Evaluator::Result Evaluator::eval_operator(Term term) {
    const Op op = term.op();
    if (op <= Op::Numeral) {
        return op == Op::Numeral ? Value::of_number(term.number()) : Value::of_bool(op == Op::True);
    }
    if (op == Op::Bound) {
        return term.index() < bound_.size() ? Result(bound_[bound_.size() - 1 - term.index()])
                                            : give_up(Stuck::Unknown, term);
    }
    if (term.is_name()) {
        const auto found = valuation_->find(term);
        return found != valuation_->end() ? found->second : consult_oracle(Stuck::Unknown, term);
    }
    if (op <= Op::Ite) {
        return eval_connective(term);
    }
    if (op <= Op::Floor) {
        return eval_arithmetic(term);
    }
    if (op <= Op::Second) {
        return eval_array(term);
    }
    if (term.is_binder()) {
        return term.is_quantifier() ? eval_quantifier(term) : eval_fold(term);
    }
    if (op == Op::Apply) {
        return eval_application(term);
    }
    return op == Op::Trigger ? eval(term[0]) : consult_oracle(Stuck::Unknown, term);
}

Evaluator::Result Evaluator::eval_connective(Term term) {
    const Result left = eval(term[0]);
    if (term.is(Op::Not)) {
        return left ? Result(Value::of_bool(!left->truth())) : left;
    }
    if (term.is(Op::Ite)) {
        return left ? eval(term[left->truth() ? 1 : 2]) : left;
    }
    if (term.is(Op::Iff)) {
        const Result right = left ? eval(term[1]) : left;
        return right ? Result(Value::of_bool(left->truth() == right->truth())) : right;
    }
    const bool decisive = !term.is(Op::And);
    if (left) {
        return left->truth() == term.is(Op::Or) ? Value::of_bool(decisive) : eval(term[1]);
    }
    const Stuck why = stuck_;
    const Term where = stuck_at_;
    const Result right = eval(term[1]);
    return right && right->truth() == decisive ? right : give_up(why, where);
}

Evaluator::Result Evaluator::eval_arithmetic(Term term) {
    const Result left = eval(term[0]);
    const Result right = left && term.children().size() > 1 ? eval(term[1]) : left;
    if (!right) {
        return right;
    }
    if (term.is_relation()) {
        return Value::of_bool(related(term.op(), *left <=> *right));
    }
    std::optional<Number> result = calculate(term.op(), left->number(), right->number());
    return result ? Value::of_number(std::move(*result)) : unspecified(term);
}

Evaluator::Result Evaluator::eval_array(Term term) {
    Result first = term.children().empty() ? Result(Value()) : eval(term[0]);
    if (!first) {
        return first;
    }
    if (term.is(Op::Select)) {
        const Result index = eval(term[1]);
        if (!index) {
            return index;
        }
        const std::optional<std::size_t> position = position_in(*first, *index);
        return position ? first->items()[*position] : unspecified(term);
    }
    std::vector<Value> values;
    for (const Term child : term.children()) {
        Result value = values.empty() ? first : eval(child);
        if (!value) {
            return value;
        }
        values.push_back(std::move(*value));
    }
    switch (term.op()) {
    case Op::Store:
        if (const std::optional<std::size_t> position = position_in(*first, values[1])) {
            first->item(*position) = values[2];
        }
        return first;
    case Op::Length: return Value::of_number(static_cast<std::int64_t>(first->items().size()));
    case Op::BagLiteral: return Value::bag(std::move(values));
    case Op::Pair: return Value::tuple(std::move(values));
    default: return first->items()[term.is(Op::First) ? 0 : 1];
    }
}

Evaluator::Result Evaluator::eval_application(Term term) {
    std::vector<Value> arguments;
    for (const Term child : term.children()) {
        Result value = eval(child);
        if (!value) {
            return value;
        }
        arguments.push_back(std::move(*value));
    }
    const Function& function = term.function();
    const auto [place, is_new] = functions_.try_emplace(&function);
    Compiled& compiled = place->second;
    if (is_new) {
        const Terms names = function.parameter_names();
        compiled.accepts = abstract(function.accepts(names), names);
        compiled.body = abstract(function.body, names);
    }
    if (const auto known = compiled.results.find(arguments); known != compiled.results.end()) {
        return known->second;
    }
    bound_.insert(bound_.end(), arguments.begin(), arguments.end());
    Result result = eval(compiled.accepts);
    if (result) {
        result = result->truth() ? eval(compiled.body) : unspecified(term);
    }
    bound_.resize(bound_.size() - arguments.size());
    if (result) {
        compiled.results.emplace(std::move(arguments), *result);
    }
    return result;
}

Evaluator::Result Evaluator::consult_oracle(Stuck why, Term term) {
    if (options_.oracle && fuel_ > 0 && term.loose() <= bound_.size()) {
        if (Result answer = options_.oracle(term, std::span(bound_).last(term.loose()))) {
            return answer;
        }
    }
    return give_up(fuel_ == 0 ? Stuck::OutOfFuel : why, term);
}

Evaluator::Result Evaluator::give_up(Stuck why, Term term) {
    stuck_ = why;
    stuck_at_ = term;
    return std::nullopt;
}

Evaluator::Result Evaluator::unspecified(Term term) {
    const TypeKind kind = term.type().kind();
    if (!options_.unspecified || kind > TypeKind::Bag) {
        return give_up(Stuck::Unspecified, term);
    }
    chosen_ = term;
    const Number choice = *options_.unspecified;
    switch (kind) {
    case TypeKind::Bool: return Value::of_bool(!choice.is_zero());
    case TypeKind::Declared:
        return Value::element(choice.mod(options_.universe.value_or(1)).to_int64().value_or(0));
    case TypeKind::Array: return Value::array({});
    case TypeKind::Bag: return Value::bag({});
    default: return Value::of_number(choice);
    }
}

} // namespace uriel::logic
