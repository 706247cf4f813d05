#include "obligations/counterexamples/search.hpp"

#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/slice.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_doubtful = 2;
constexpr std::uint64_t fuel_for_a_guess = 20'000;
constexpr std::uint64_t fuel_for_a_hint = 2'000'000;

Terms conditions_of(const Claim& claim) {
    Terms conditions;
    for (const Term hypothesis : claim.hypotheses) {
        const Terms parts = conjuncts(hypothesis);
        conditions.insert(conditions.end(), parts.begin(), parts.end());
    }
    conditions.push_back(!claim.goal);
    conditions.insert(conditions.end(), claim.axioms.begin(), claim.axioms.end());
    return conditions;
}

std::int64_t size_at(std::int64_t restart) {
    static constexpr std::array<std::int64_t, 8> later{2, 3, 4, 3, 6, 4, 9, 25};
    return restart < 12 ? 1 + restart / 4
                        : later.at(static_cast<std::size_t>(restart) % later.size());
}

} // namespace

Search::Search(const Claim& claim)
    : conditions_(conditions_of(claim)), first_axiom_(conditions_.size() - claim.axioms.size()),
      plan_(conditions_), generator_(Drawer::landmarks_in(conditions_)) {}

Terms Search::names() const {
    Terms all;
    for (const Turn& turn : plan_.turns) {
        all.push_back(turn.name);
    }
    return all;
}

std::optional<Counterexample> Search::run(std::uint64_t fuel) {
    hints_ = nullptr;
    return restart_until_spent(fuel);
}

std::optional<Counterexample> Search::another(std::uint64_t fuel) {
    found_.reset();
    return run(fuel);
}

std::optional<Counterexample> Search::follow(const Valuation& hints, std::int64_t universe,
                                             std::uint64_t fuel) {
    hints_ = &hints;
    universe_ = universe;
    doubtful_.clear();
    found_.reset();
    exact_hints_ = true;
    for (choice_ = 0; choice_ < 2 && !found_; ++choice_) {
        limit_ = spent_ + 2 * fuel_for_a_hint;
        tries_left_ = static_cast<int>(plan_.turns.size());
        generator_.restart(1, universe_);
        values_.clear();
        if (passes(plan_.checks)) {
            extend(0);
        }
    }
    exact_hints_ = false;
    return found_ && !found_->unspecified ? found_ : restart_until_spent(fuel);
}

std::optional<Counterexample> Search::restart_until_spent(std::uint64_t fuel) {
    static constexpr std::array<std::int64_t, 5> choices{0, 1, 0, -1, 2};
    limit_ = spent_ + fuel;
    // One that needs no choice of unspecified values is worth the rest of the fuel.
    while (spent_ < limit_ && (!found_ || found_->unspecified)) {
        universe_ = hints_ != nullptr ? universe_ : 1 + restarts_ % 3;
        choice_ = choices.at(static_cast<std::size_t>(restarts_) % choices.size());
        tries_left_ = (fills_ ? 90 : 30) + 3 * static_cast<int>(plan_.turns.size());
        generator_.restart(size_at(restarts_++), universe_);
        values_.clear();
        spent_ += plan_.turns.empty() ? fuel / choices.size() : 10;
        if (passes(plan_.checks)) {
            extend(0);
        }
    }
    return found_;
}

bool Search::extend(std::size_t turn) {
    if (turn == plan_.turns.size()) {
        return accept();
    }
    const Turn& current = plan_.turns[turn];
    const int usual = fills_ && current.name.type().is_scalar() ? 12 : 4;
    const int tries = current.definition || exact_hints_ ? 1 : usual;
    int descents = 2;
    for (int attempt = 0; attempt < tries && descents > 0 && tries_left_-- > 0 && spent_ < limit_;
         ++attempt) {
        std::optional<Value> value = choose(current, attempt == 0);
        if (!value) {
            return false;
        }
        values_.insert_or_assign(current.name, std::move(*value));
        if (passes(current.checks)) {
            --descents;
            if (extend(turn + 1)) {
                return true;
            }
        }
    }
    return false;
}

std::optional<Value> Search::choose(const Turn& turn, bool first_try) {
    const auto hint = hints_ != nullptr ? hints_->find(turn.name) : Valuation::const_iterator();
    const bool has_hint = hints_ != nullptr && hint != hints_->end();
    if (std::optional<Value> value =
            turn.definition ? evaluate(*turn.definition, choice_) : std::nullopt) {
        return value;
    }
    if (has_hint && first_try &&
        (exact_hints_ || generator_.chance(turn.lengths.empty() ? 90 : 30))) {
        return hint->second;
    }
    std::vector<std::optional<std::size_t>> lengths;
    Number cells = 1;
    for (const std::optional<Term>& length : turn.lengths) {
        const std::optional<Value> value = length ? evaluate(*length, choice_) : std::nullopt;
        const Number count = value ? value->number() : Number(1);
        cells = cells * std::max(count, Number(1));
        if (count.sign() < 0 || cells > static_cast<std::int64_t>(longest_drawn_array)) {
            return std::nullopt;
        }
        lengths.push_back(value ? std::optional(static_cast<std::size_t>(*count.to_int64()))
                                : std::nullopt);
    }
    spent_ += 3 * static_cast<std::uint64_t>(*cells.to_int64());
    constexpr std::size_t longest_filled = 40;
    const Value drawn = generator_.value(turn.name.type(), lengths);
    const bool is_filled = fills_ && turn.name.type().is(TypeKind::Array) &&
                           turn.name.type().element().is_scalar() &&
                           drawn.items().size() <= longest_filled;
    return is_filled ? filled(turn, drawn) : drawn;
}

bool Search::passes(const std::vector<std::size_t>& checks) {
    return std::all_of(checks.begin(), checks.end(), [&](std::size_t condition) {
        return judge(condition, choice_) != Truth::False;
    });
}

/// Judges every condition again, first with nothing assumed of unspecified values.
bool Search::accept() {
    Counterexample candidate{values_, universe_};
    Terms trusted;
    for (std::size_t condition = 0; condition < conditions_.size(); ++condition) {
        if (judge(condition, std::nullopt) == Truth::True) {
            continue;
        }
        const Truth truth = judge(condition, choice_);
        if (truth == Truth::False) {
            return false;
        }
        if (truth == Truth::True) {
            candidate.unspecified = {choice_,
                                     evaluator(choice_).chosen().value_or(conditions_[condition])};
        } else {
            (condition >= first_axiom_ && kernel::is_closed(conditions_[condition])
                 ? trusted
                 : candidate.undecided)
                .push_back(conditions_[condition]);
        }
    }
    // A closed axiom is true by trust, but it may be what fixes the unspecified values.
    if (candidate.unspecified && !trusted.empty()) {
        return false;
    }
    if (!candidate.undecided.empty()) {
        if (doubtful_.size() < most_doubtful) {
            doubtful_.push_back(std::move(candidate));
        }
        return false;
    }
    if (!found_ || !candidate.unspecified) {
        found_ = std::move(candidate);
    }
    return !found_->unspecified;
}

Search::Truth Search::judge(std::size_t condition, std::optional<std::int64_t> unspecified) {
    if (const std::optional<Value> value = evaluate(conditions_[condition], unspecified)) {
        return value->truth() ? Truth::True : Truth::False;
    }
    return Truth::Undecided;
}

std::optional<Value> Search::evaluate(Term term, std::optional<std::int64_t> unspecified) {
    Evaluator& chosen = evaluator(unspecified);
    try {
        std::optional<Value> value = chosen.evaluate(term);
        spent_ += chosen.spent() + 1;
        return value;
    } catch (const LimitExceeded&) {
        spent_ += fuel_for_a_guess;
        return std::nullopt;
    }
}

Evaluator& Search::evaluator(std::optional<std::int64_t> unspecified) {
    const auto key = std::tuple(unspecified, universe_, exact_hints_);
    if (const auto known = evaluators_.find(key); known != evaluators_.end()) {
        return known->second;
    }
    const EvaluatorOptions options{.fuel = exact_hints_ ? fuel_for_a_hint : fuel_for_a_guess,
                                   .unspecified = unspecified,
                                   .universe = universe_};
    return evaluators_.try_emplace(key, values_, options).first->second;
}

} // namespace uriel::obligations
