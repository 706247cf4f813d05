#include "logic/values/evaluator.hpp"

#include "logic/data/operators.hpp"
#include "logic/sets/set_evaluator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/function_table.hpp"
#include "logic/values/plain_value.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

/// `with_deep_stack` has room for this many nested subterms and calls.
constexpr std::uint32_t deepest_evaluation = 120'000;

bool are_assigned(Term term, const std::vector<std::optional<Value>>& bound) {
    for (std::uint32_t index = 0; index < term.loose(); ++index) {
        if (!bound[bound.size() - 1 - index] && uses_bound(term, index)) {
            return false;
        }
    }
    return true;
}

/// Sets are compared by their members, which may be possible where one has no value.
bool is_about_sets(Term equation) {
    return equation[0].type().is(TypeKind::Set) ||
           (equation[0] == equation[1] && equation.contains(Op::SetOperator));
}

} // namespace

Evaluator::Evaluator(const Valuation& valuation, EvaluatorOptions options)
    : valuation_(&valuation), options_(std::move(options)) {}

void Evaluator::restart() {
    fuel_ = options_.fuel;
    depth_ = 0;
    bound_.clear();
    chosen_.reset();
    for (auto& function : functions_) {
        function.second.results.clear();
    }
}

std::optional<Value> Evaluator::evaluate(Term term) {
    restart();
    return eval(term);
}

std::optional<IntegerSpan> Evaluator::evaluate_span(Term set) {
    restart();
    return sets::SetEvaluator(*this).span(set);
}

bool Evaluator::spend(std::uint64_t fuel) {
    const bool suffices = fuel <= fuel_;
    fuel_ = suffices ? fuel_ - fuel : 0;
    return suffices;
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
    switch (term.family()) {
    case Family::Literal:
        return term.is(Op::Numeral) ? Value::of_number(term.number())
                                    : Value::of_bool(term.is(Op::True));
    case Family::Name: {
        const auto found = valuation_->find(term);
        return found != valuation_->end() ? found->second : consult_oracle(Stuck::Unknown, term);
    }
    case Family::Bound:
        if (term.index() < bound_.size() && bound_[bound_.size() - 1 - term.index()]) {
            return bound_[bound_.size() - 1 - term.index()];
        }
        return give_up(Stuck::Unknown, term);
    case Family::Connective:
    case Family::Conditional: return eval_connective(term);
    case Family::Equality: return is_about_sets(term) ? eval_sets(term) : eval_strict(term);
    case Family::Order:
    case Family::Ring:
    case Family::Arithmetic:
    case Family::Tuple: return eval_strict(term);
    case Family::Array: return term.is(Op::Store) ? eval_store(term) : eval_strict(term);
    case Family::Bag: {
        std::optional<std::vector<Value>> items = eval_all(term.children());
        return items ? Value::bag(std::move(*items)) : Result();
    }
    case Family::Data: return eval_data(term);
    case Family::Quantifier: return eval_quantifier(term);
    case Family::Fold:
    case Family::Comprehension: return eval_fold(term);
    case Family::Application: return eval_application(term);
    case Family::SetTheory: return eval_sets(term);
    case Family::Hint: return eval(term[0]);
    case Family::Symbol: break;
    }
    return consult_oracle(Stuck::Unknown, term);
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

Evaluator::Result Evaluator::eval_strict(Term term) {
    const Result left = eval(term[0]);
    if (!left) {
        return left;
    }
    const Result right = term.children().size() > 1 ? eval(term[1]) : left;
    if (!right) {
        return right;
    }
    Result result = row_of(term.op()).calculate(*left, *right);
    return result ? charged(std::move(result)) : unspecified(term);
}

/// A large number costs as much as its words, or a little fuel could buy hours of arithmetic.
Evaluator::Result Evaluator::charged(Result result) {
    constexpr std::size_t word = 64;
    if (!result->number().to_int64()) {
        spend(result->number().bits() / word);
    }
    return result;
}

Evaluator::Result Evaluator::eval_store(Term term) {
    std::optional<std::vector<Value>> operands = eval_all(term.children());
    if (!operands) {
        return std::nullopt;
    }
    Value& array = operands->front();
    if (const std::optional<std::size_t> position = array.position_of((*operands)[1])) {
        array.item(*position) = operands->back();
    }
    return std::move(array);
}

Evaluator::Result Evaluator::eval_data(Term term) {
    const std::optional<std::vector<Value>> operands = eval_all(term.children());
    if (!operands) {
        return std::nullopt;
    }
    Result result = row_of(*data_operator_of(term)).calculate(term, *operands);
    // Making a collection costs by its size, or doubling one again and again would exhaust the
    // memory.
    constexpr std::size_t items_per_unit = 4;
    const bool is_made = result && !is(term, DataOp::Field) && !is(term, DataOp::Lookup);
    if (is_made && !spend(result->items().size() / items_per_unit)) {
        return give_up(Stuck::OutOfFuel, term);
    }
    return result ? result : unspecified(term);
}

/// No value is ever chosen here: a set may lack one for being too large, not for being unspecified.
Evaluator::Result Evaluator::eval_sets(Term term) {
    Result result = sets::SetEvaluator(*this).of(term);
    return result ? charged(std::move(result)) : consult_oracle(Stuck::Unbounded, term);
}

std::optional<std::vector<Value>> Evaluator::eval_all(std::span<const Term> terms) {
    std::vector<Value> values;
    values.reserve(terms.size());
    for (const Term term : terms) {
        Result value = eval(term);
        if (!value) {
            return std::nullopt;
        }
        values.push_back(std::move(*value));
    }
    return values;
}

Evaluator::Result Evaluator::eval_application(Term term) {
    std::optional<std::vector<Value>> operands = eval_all(term.children());
    if (!operands) {
        return std::nullopt;
    }
    std::vector<Value>& arguments = *operands;
    const Function& function = term.function();
    const auto [place, is_new] = functions_.try_emplace(&function);
    Compiled& compiled = place->second;
    if (is_new) {
        const Terms names = function.parameter_names();
        compiled.accepts = abstract(function.accepts(names), names);
        compiled.body = abstract(function.body, names);
        if (!function.has_body) {
            Terms all = names;
            all.push_back(variable("@result", term.type()));
            compiled.body = abstract(function.yields(all.back(), names), all);
        }
    }
    if (const auto known = compiled.results.find(arguments); known != compiled.results.end()) {
        return known->second;
    }
    bound_.insert(bound_.end(), arguments.begin(), arguments.end());
    Result result = eval(compiled.accepts);
    if (result) {
        result = !result->truth()    ? unspecified(term)
                 : function.has_body ? eval(compiled.body)
                                     : chosen_within(term, compiled.body);
    }
    bound_.resize(bound_.size() - arguments.size());
    if (result) {
        compiled.results.emplace(std::move(arguments), *result);
    }
    return result;
}

/// Any values of its type are a model of a function without a body: those of its table, and the
/// unspecified one elsewhere. The arguments are the innermost of `bound_`.
Evaluator::Result Evaluator::chosen_within(Term call, Term is_of_its_type) {
    const std::optional<Term> name = table_of(call.function());
    const Value* listed = nullptr;
    if (const auto table = name ? valuation_->find(*name) : valuation_->end();
        table != valuation_->end()) {
        std::vector<Value> arguments;
        for (const Result& argument : std::span(bound_).last(call.children().size())) {
            arguments.push_back(*argument);
        }
        listed = table->second.find(table_key(std::move(arguments)));
    }
    Result value = listed != nullptr ? *listed : unspecified(call);
    if (!value) {
        return value;
    }
    bound_.push_back(value);
    const Result fits = eval(is_of_its_type);
    bound_.pop_back();
    return fits && fits->truth() ? value : give_up(Stuck::Unspecified, call);
}

Evaluator::Result Evaluator::consult_oracle(Stuck why, Term term) {
    if (options_.oracle && fuel_ > 0 && term.loose() <= bound_.size()) {
        std::vector<Value> loose;
        for (const Result& value : std::span(bound_).last(term.loose())) {
            loose.push_back(value.value_or(Value()));
        }
        if (Result answer = are_assigned(term, bound_) ? options_.oracle(term, loose) : Result()) {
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
    if (!options_.unspecified) {
        return give_up(Stuck::Unspecified, term);
    }
    const Number choice = *options_.unspecified;
    Result value = plain_value(term.type(), [&](Type type) {
        if (type.is(TypeKind::Declared)) {
            return Value::element(choice.mod(size_of(type).value_or(1)).to_int64().value_or(0));
        }
        return type.is_numeric() ? Value::of_number(choice) : Value::of_bool(!choice.is_zero());
    });
    if (!value) {
        return give_up(Stuck::Unspecified, term);
    }
    chosen_ = term;
    return value;
}

std::optional<std::int64_t> Evaluator::size_of(Type declared) const {
    if (options_.carriers != nullptr) {
        if (const auto found = options_.carriers->find(declared);
            found != options_.carriers->end()) {
            return found->second;
        }
    }
    return declared == sets::string_type() ? std::nullopt : options_.universe;
}

} // namespace uriel::logic
