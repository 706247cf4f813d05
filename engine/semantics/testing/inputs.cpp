#include "engine/semantics/testing/inputs.hpp"

#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/shrink.hpp"
#include "obligations/canonical/slice.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using logic::Declaration;
using logic::Number;
using logic::Op;
using logic::Term;
using logic::Terms;
using logic::TypeKind;
using logic::Valuation;
using logic::Value;

constexpr int draws_for_an_input = 150;
constexpr int draws_near_favourites = 10;
constexpr int most_vain_mendings = 3;
constexpr double share_for_mending = 0.05;
constexpr int shrinking_tries = 3000;
constexpr std::int64_t longest_array = 100'000;
constexpr std::int64_t handy_length = 12;
constexpr double share_of_budget = 0.3;

std::vector<Number> whole_parts(std::vector<Number> numbers) {
    for (Number& number : numbers) {
        number = number.floor();
    }
    return numbers;
}

/// A procedure of a library's user may give its counterexample only as text.
std::optional<Value> value_in(const obligations::Verdict& refutation, Term name) {
    if (const auto exact = refutation.values.find(name.name()); exact != refutation.values.end()) {
        return exact->second;
    }
    const auto text =
        std::ranges::find(refutation.counterexample, name.name(), &obligations::NamedValue::name);
    return text == refutation.counterexample.end() ? std::nullopt
                                                   : parse_value(text->value, name.type());
}

bool is_short(const Declaration& declared, const Valuation& state) {
    const std::optional<Term>& length = declared.domain.length();
    const std::optional<Value> value = length ? value_of(*length, state) : std::nullopt;
    return !value || value->number() <= Number(4 * handy_length) || length->is(Op::Numeral);
}

/// A failure may need two names to be equal, or an index to point at one element. So others may
/// change along: names of the same value, and integers when an array loses an element.
Valuation with_value(Valuation input, const Declaration& declared, const Value& value,
                     bool with_others) {
    const Value old = input.at(declared.name);
    const bool is_shorter = value.items().size() < old.items().size();
    for (auto& [name, held] : input) {
        if (name == declared.name ||
            (with_others && name.type() == declared.name.type() && held == old)) {
            held = value;
        } else if (with_others && is_shorter && name.type().is(TypeKind::Int) &&
                   held.number().sign() > 0) {
            held = Value::of_number(held.number() - 1);
        }
    }
    const std::optional<Term>& length = declared.domain.length();
    if (length && input.contains(*length)) {
        input[*length] = Value::of_number(std::ssize(value.items()));
    }
    return input;
}

} // namespace

ValueSource::ValueSource(std::uint64_t seed, std::vector<Number> landmarks)
    : dice_(seed), drawer_(whole_parts(std::move(landmarks)), seed) {
    drawer_.restart(scale_, scale_ + 1);
}

void ValueSource::rescale(std::int64_t at_least) {
    scale_ = std::max(at_least, dice_.among<std::int64_t>({1, 2, 3, 5, 5, 8, 8, 12, 20, 60}));
    letters_ = dice_.one_in(4) ? 2 + dice_.below(4) / 3 : 0;
    scale_ =
        letters_ > 0 ? std::max(scale_, dice_.between(handy_length, 3 * handy_length)) : scale_;
    alphabets_.clear();
    last_arrays_.clear();
    drawer_.restart(scale_, scale_ + 1);
}

/// Long runs of one letter and near repetitions are what searches and sorts get wrong.
Value ValueSource::repetitive(logic::Type element, std::size_t length) {
    std::vector<Value>& alphabet = alphabets_[element];
    while (alphabet.size() < letters_) {
        alphabet.push_back(element.is_numeric() && dice_.below(4) > 0
                               ? Value::of_number(std::ssize(alphabet))
                               : drawer_.value(element));
    }
    const std::size_t period = 1 + dice_.below(4);
    std::vector<Value> items;
    // Half of the time it is pieced together from the last: a slice of it, or many false starts.
    const std::span<const Value> last = last_arrays_[element].items();
    if (!last.empty() && dice_.one_in(2)) {
        const std::size_t spare = last.size() - std::min(last.size(), length);
        while (items.size() < length) {
            items.append_range(spare > 0 ? last.subspan(dice_.below(spare + 1), length)
                                         : last.first(1 + dice_.below(last.size())));
        }
        items.resize(length);
    }
    while (items.size() < length) {
        const bool repeats = items.size() >= period && !dice_.one_in(4);
        items.push_back(repeats ? items[items.size() - period] : dice_.among(alphabet));
    }
    return last_arrays_[element] = Value::array(std::move(items));
}

Value ValueSource::nudged(Value value, logic::Type type, const Number& step) {
    if (type.is_numeric()) {
        const Number whole = type.is(TypeKind::Int) ? step.ceiling() : step;
        const Number by = dice_.among<Number>(
            {whole, whole, whole + 1, whole.ceiling().div(2), whole.ceiling().div(16), 1});
        return Value::of_number(value.number() + (dice_.one_in(2) ? by : -by));
    }
    if (!type.is(TypeKind::Array) || value.items().empty()) {
        return drawer_.value(type);
    }
    std::vector<Value> items(value.items().begin(), value.items().end());
    const auto at = items.begin() + dice_.between(0, std::ssize(items) - 1);
    switch (dice_.below(6)) {
    case 0: items.insert(at, Value(*at)); break;
    case 1: items.erase(at); break;
    case 2: *at = dice_.among(items); break;
    default: *at = nudged(*at, type.element(), step);
    }
    return Value::array(std::move(items));
}

std::optional<Value> ValueSource::draw(const logic::Domain& domain, const Valuation& state,
                                       const Value* like) {
    // Beside a long text there is to be a short pattern.
    if (letters_ > 0 && like == nullptr && domain == logic::Domain::natural() && dice_.one_in(2)) {
        return Value::of_number(dice_.between(2, 5));
    }
    const std::optional<Value> value =
        domain.type().is(TypeKind::Array)
            ? array(domain, state, like)
            : by_parts(like != nullptr ? *like : drawer_.value(domain.type()), domain, state);
    return value ? nearest_member(*value, domain, state) : std::nullopt;
}

std::optional<Value> ValueSource::by_parts(const Value& value, const logic::Domain& domain,
                                           const Valuation& state) {
    if (value.items().empty()) {
        return domain.is_natural() ? Value::of_number(value.number().abs()) : value;
    }
    const logic::Type type = domain.type();
    const auto constructor = static_cast<std::size_t>(value.number().to_int64().value_or(0));
    const std::vector<logic::Domain> domains =
        type.is(TypeKind::Data)  ? domain.fields(constructor)
        : type.is(TypeKind::Map) ? std::vector{logic::Domain::tuple(domain.parts())}
                                 : domain.parts();
    std::vector<Value> items;
    for (const Value& item : value.items()) {
        if (std::optional<Value> fitted =
                draw(domains[items.size() % domains.size()], state, &item)) {
            items.push_back(std::move(*fitted));
        } else if (type.is(TypeKind::Data) || type.is(TypeKind::Pair)) {
            return std::nullopt;
        }
    }
    switch (type.kind()) {
    case TypeKind::Data: return Value::constructed(constructor, value.constructor(), items);
    case TypeKind::Pair: return Value::tuple(std::move(items));
    case TypeKind::Map: return Value::map(std::move(items));
    case TypeKind::Bag: return Value::bag(std::move(items));
    default: return Value::set(std::move(items));
    }
}

std::optional<Value> ValueSource::array(const logic::Domain& domain, const Valuation& state,
                                        const Value* like) {
    std::optional<std::int64_t> length = like != nullptr ? std::ssize(like->items()) : 0;
    if (domain.length()) {
        const std::optional<Value> value = value_of(*domain.length(), state);
        length = value ? std::max(value->number(), Number(0)).to_int64() : std::nullopt;
    } else if (like == nullptr) {
        length = dice_.between(0, std::min(scale_, (letters_ > 0 ? 3 : 1) * handy_length));
    }
    if (!length || *length > longest_array) {
        return std::nullopt;
    }
    // The rows of a table are fitted to their own domain one by one.
    const bool is_drawn_whole = like == nullptr && !domain.element().type().is(TypeKind::Array);
    const std::array lengths{std::optional(static_cast<std::size_t>(*length))};
    const Value whole = is_drawn_whole && letters_ > 0
                            ? repetitive(domain.element().type(), *lengths[0])
                        : is_drawn_whole  ? drawer_.value(domain.type(), lengths)
                        : like != nullptr ? *like
                                          : Value();
    const std::span<const Value> kept = whole.items();
    std::vector<Value> items;
    for (std::size_t at = 0; at < static_cast<std::size_t>(*length); ++at) {
        std::optional<Value> item =
            draw(domain.element(), state, at < kept.size() ? &kept[at] : nullptr);
        if (!item) {
            return std::nullopt;
        }
        items.push_back(std::move(*item));
    }

    return Value::array(std::move(items));
}

Inputs::Inputs(InputSpace space, obligations::Prover& prover, std::uint64_t seed)
    : space_(std::move(space)), prover_(&prover), judge_(prover, space_.facts),
      source_(seed, space_.landmarks), admissible_(logic::conjunction(space_.constraints())),
      equations_(space_.equations()) {}

std::optional<Valuation> Inputs::next() {
    std::optional<Valuation> input = next_by_chance();
    return input || chooses_unspecified_ ? input : next_from_solver();
}

void Inputs::favour(const Valuation& input, const Number& step) {
    favourites_.emplace_back(input, step);
    has_new_favourite_ = true;
}

/// The secant method: on from the last two favourites, to where their steps would fall to 0.
std::optional<Valuation> Inputs::extrapolated() {
    if (!std::exchange(has_new_favourite_, false) || favourites_.size() < 2) {
        return std::nullopt;
    }
    const auto& [before, far] = favourites_[favourites_.size() - 2];
    auto [input, near] = favourites_.back();
    if (near >= far) {
        return std::nullopt;
    }
    for (auto& [name, value] : input) {
        if (name.type().is_numeric()) {
            const Number move = (value.number() - before.at(name).number()) * near / (far - near);
            value = Value::of_number(value.number() +
                                     (name.type().is(TypeKind::Int) ? move.floor() : move));
        }
    }
    return repair(input, std::nullopt) ? std::optional(input) : std::nullopt;
}

/// Chance meets a condition that all but defines an array, such as a table of borders, only where
/// the array is tiny. So the prover is asked for the last array of a false condition, given the
/// rest.
std::optional<Valuation> Inputs::mended(const Valuation& refused) {
    const Terms conditions = logic::conjuncts(admissible_);
    const auto unmet = std::ranges::find_if(
        conditions, [&](Term each) { return value_of(each, refused) == Value::of_bool(false); });
    if (unmet == conditions.end()) {
        return std::nullopt;
    }
    Terms kept = space_.name_terms();
    const Terms named = obligations::names_reached(std::span(&*unmet, 1));
    const auto is_array_of_it = [&](Term name) {
        return name.type().is(TypeKind::Array) && std::ranges::contains(named, name);
    };
    if (std::ranges::count_if(kept, is_array_of_it) < 2) {
        return std::nullopt;
    }
    const Term freed = std::ranges::find_last_if(kept, is_array_of_it).front();
    if (std::ssize(refused.at(freed).items()) > handy_length) {
        return std::nullopt;
    }
    std::erase_if(kept, [&](Term name) { return name == freed; });
    const obligations::Obligation none{logic::implies(admissible_, logic::boolean(false)),
                                       pinned(kept, refused), space_.facts};
    const obligations::Verdict verdict = prover_->attempt(none, share_for_mending);
    const std::optional<Value> value =
        verdict.outcome == obligations::Outcome::Refuted ? value_in(verdict, freed) : std::nullopt;
    vain_mendings_ = value ? 0 : vain_mendings_ + 1;
    if (!value) {
        return std::nullopt;
    }
    Valuation input = refused;
    input[freed] = *value;
    return input;
}

std::optional<Valuation> Inputs::near_a_favourite() {
    Dice& dice = source_.dice();
    // The latest have come nearest to the branches that are left.
    auto [input, step] = dice.one_in(3) ? dice.among(favourites_) : favourites_.back();
    const Declaration& declared = dice.among(space_.names);
    const Value value = source_.nudged(input.at(declared.name), declared.name.type(), step);
    input = with_value(std::move(input), declared, value, false);
    return repair(input, declared.name) ? std::optional(input) : std::nullopt;
}

std::optional<Valuation> Inputs::next_by_chance() {
    if (std::optional<Valuation> input = extrapolated(); input && accept(*input)) {
        return input;
    }
    if (!favourites_.empty() && !space_.names.empty() && source_.dice().one_in(2)) {
        for (int draws = 0; draws < draws_near_favourites; ++draws) {
            if (std::optional<Valuation> input = near_a_favourite(); input && accept(*input)) {
                return input;
            }
        }
    }
    for (int draws = 0; draws < draws_for_an_input; ++draws) {
        std::optional<Valuation> input =
            candidate(draws >= draws_for_an_input / 2 && draws % 2 == 0);
        if (input && accept(*input)) {
            return input;
        }
        if (input && vain_mendings_ < most_vain_mendings) {
            if (input = mended(*input); input && accept(*input)) {
                return input;
            }
        }
    }
    return std::nullopt;
}

/// A fresh draw, or an earlier input with one name drawn again. When the small inputs are used
/// up, the numbers grow.
std::optional<Valuation> Inputs::candidate(bool is_crowded) {
    source_.rescale(is_crowded ? 2 * std::ssize(found_) : 0);
    Dice& dice = source_.dice();
    const bool varies = !found_.empty() && !space_.names.empty() && dice.one_in(4);
    Valuation input = varies ? dice.among(found_) : Valuation();
    std::optional<Term> redrawn;
    if (varies) {
        redrawn = dice.among(space_.names).name;
        input.erase(*redrawn);
    }
    for (const Declaration& declared : space_.names) {
        if (input.contains(declared.name)) {
            continue;
        }
        const bool affordable = varies || is_short(declared, input);
        std::optional<Value> value =
            affordable ? source_.draw(declared.domain, input) : std::nullopt;
        if (!value) {
            return std::nullopt;
        }
        input.emplace(declared.name, std::move(*value));
    }
    return repair(input, redrawn) ? std::optional(input) : std::nullopt;
}

std::optional<Valuation> Inputs::next_from_solver() {
    Terms short_arrays;
    for (const Declaration& declared : space_.names) {
        if (declared.name.type().is(TypeKind::Array)) {
            short_arrays.push_back(
                logic::at_most(logic::length(declared.name), logic::numeral(handy_length)));
        }
    }
    const Term handy = logic::conjunction(short_arrays);
    Terms wishes{logic::both(wish(), handy), handy, logic::boolean(true)};
    wishes.erase(std::unique(wishes.begin(), wishes.end()), wishes.end());
    const Term wanted = logic::both(admissible_, logic::conjunction(unseen()));
    for (const Term wished : wishes) {
        const obligations::Obligation none{
            logic::implies(logic::both(wanted, wished), logic::boolean(false)), {}, space_.facts};
        const obligations::Verdict verdict = attempt_soundly(*prover_, none, share_of_budget);
        exhausted_ = verdict.outcome == obligations::Outcome::Proved && wished.is(Op::True);
        if (verdict.outcome != obligations::Outcome::Refuted) {
            continue;
        }
        std::optional<Valuation> input = complete_from(verdict);
        if (input && tried_.insert(key(*input)).second) {
            found_.push_back(*input);
            ++from_solver_;
            return input;
        }
    }
    return std::nullopt;
}

/// That the input is none of those found. Members of declared types cannot be told by name.
Terms Inputs::unseen() const {
    const Terms names = space_.name_terms();
    const auto is_nameless = [](Term name) { return !declared_types_in(name.type()).empty(); };
    Terms formulas;
    if (std::none_of(names.begin(), names.end(), is_nameless)) {
        for (const Valuation& input : found_) {
            formulas.push_back(logic::negation(logic::conjunction(pinned(names, input))));
        }
    }
    return formulas;
}

/// A bound on one number, which keeps the solver's answers from huddling together.
Term Inputs::wish() {
    if (found_.empty() || space_.names.empty()) {
        return logic::boolean(true);
    }
    Dice& dice = source_.dice();
    const Term name = dice.among(space_.names).name;
    if (!name.type().is_numeric()) {
        return logic::boolean(true);
    }
    const Number known = dice.among(found_).at(name).number();
    const Number step = dice.between(1, 9);
    return dice.one_in(2) ? logic::less(logic::numeral(known + step), name)
                          : logic::less(name, logic::numeral(known - step));
}

std::optional<Valuation> Inputs::complete(const std::vector<obligations::NamedValue>& values) {
    obligations::Verdict refutation{.counterexample = values};
    return complete_from(refutation);
}

std::optional<Valuation> Inputs::complete_from(const obligations::Verdict& refutation) {
    Valuation input;
    for (const Declaration& declared : space_.names) {
        const std::optional<Value> given = value_in(refutation, declared.name);
        std::optional<Value> value =
            source_.draw(declared.domain, input, given ? &*given : nullptr);
        if (!value) {
            return std::nullopt;
        }
        input.emplace(declared.name, std::move(*value));
    }
    return admits(input) ? std::optional(input) : std::nullopt;
}

Valuation Inputs::shrink(Valuation input, const std::function<bool(const Valuation&)>& fails) {
    std::set<std::vector<Value>> seen{key(input)};
    const auto offer = [&](const Valuation& current, Term name,
                           const Value& simpler) -> std::optional<Valuation> {
        const Declaration& declared = *std::ranges::find(space_.names, name, &Declaration::name);
        for (const bool with_others : {false, true}) {
            Valuation changed = with_value(current, declared, simpler, with_others);
            if (repair(changed, name) && seen.insert(key(changed)).second && admits(changed) &&
                fails(changed)) {
                return changed;
            }
        }
        return std::nullopt;
    };
    return logic::shrink(std::move(input), space_.name_terms(), shrinking_tries, offer);
}

/// Makes the conditions' equations true and the arrays as long as they must be, leaving `kept`.
bool Inputs::repair(Valuation& input, std::optional<Term> kept) {
    for (const Declaration& declared : space_.names) {
        for (const auto& [name, term] : equations_) {
            const bool applies = name == declared.name && name != kept;
            if (std::optional<Value> value = applies ? value_of(term, input) : std::nullopt) {
                input[name] = std::move(*value);
            }
        }
        std::optional<Value> fitted =
            source_.draw(declared.domain, input, &input.at(declared.name));
        if (!fitted) {
            return false;
        }
        input[declared.name] = std::move(*fitted);
    }
    return true;
}

bool Inputs::admits(const Valuation& input) {
    if (!chooses_unspecified_) {
        return judge_.holds(admissible_, input).value_or(false);
    }
    try {
        return logic::Evaluator(input, {.unspecified = 0}).holds(admissible_) == true;
    } catch (const logic::LimitExceeded&) {
        return false;
    }
}

bool Inputs::accept(const Valuation& input) {
    std::vector<Value> values = key(input);
    if (tried_.contains(values) || !admits(input)) {
        return false;
    }
    tried_.insert(std::move(values));
    found_.push_back(input);
    return true;
}

std::vector<Value> Inputs::key(const Valuation& input) const {
    std::vector<Value> values;
    for (const Declaration& declared : space_.names) {
        values.push_back(input.at(declared.name));
    }
    return values;
}

} // namespace uriel::engine::semantics
