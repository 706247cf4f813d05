#include "engine/semantics/watching/monitor.hpp"

#include "engine/semantics/testing/claims.hpp"
#include "logic/data/measures.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Valuation;
using logic::Value;

constexpr std::uint64_t fuel_for_a_run = 60'000;
/// After so many visits to a statement, only every doubling of their number is looked at.
constexpr std::size_t visits_checked = 64;

} // namespace

Monitor::Monitor(const Program& code, const Scope& scope, const std::vector<Step>& steps,
                 bool must_end) {
    for (const auto& [number, statement] : numbered_statements(code, scope)) {
        add_annotations(statement, must_end, places_[number]);
    }
    for (const Step& step : steps) {
        add_obligations(step);
    }
}

void Monitor::add_annotations(const Program& statement, bool must_end, Place& place) {
    place.line = statement.line();
    place.is_loop = statement.is(Form::Iteration);
    const auto add = [&](int line, const std::string& subject, logic::Term formula) {
        for (const logic::Term part : logic::conjuncts(formula)) {
            place.at_start.push_back({line, subject + " does not hold", {.goal = part}});
        }
    };
    if (statement.is(Form::Assertion)) {
        add(place.line, "the assertion", statement.pre());
    }
    if (!place.is_loop) {
        return;
    }
    const LoopAnnotation& annotation = statement.annotation();
    for (const InvariantClause& clause : annotation.clauses) {
        add(clause.line, clause.name.empty() ? "the invariant" : "the invariant " + clause.name,
            clause.formula);
    }
    if (annotation.clauses.empty() && annotation.invariant) {
        add(place.line, "the invariant", *annotation.invariant);
    }
    // A call may enter the loop again within one of its turns.
    if (must_end && !statement.contains(Form::Call)) {
        place.variant = annotation.variant;
    }
}

/// An obligation is claimed of all states, so it does no harm to try it in too many.
void Monitor::add_obligations(const Step& step) {
    std::vector<Claim> claims;
    for (const Owed& owed : step.owes) {
        for (const obligations::Piece& piece : pieces_of(*owed.obligation)) {
            claims.push_back({owed.line > 0 ? owed.line : step.line,
                              "it is not so that " + owed.kind, piece, owed.obligation});
        }
    }
    bool is_placed = false;
    for (auto& [number, place] : places_) {
        if (place.line == step.line) {
            place.at_start.append_range(claims);
            is_placed = true;
        }
    }
    if (!is_placed) {
        unplaced_.append_range(claims);
    }
}

void Monitor::start(const Valuation& input) {
    broken_.reset();
    fuel_ = fuel_for_a_run;
    initials_.clear();
    for (const auto& [name, value] : input) {
        if (name.is(logic::Op::Variable)) {
            initials_.emplace(logic::initial_of(name), value);
        }
    }
    for (auto& [number, place] : places_) {
        place.visits = 0;
    }
    check(unplaced_, input);
}

void Monitor::observe(std::size_t statement, Moment moment, const LazyState& state) {
    const auto found = places_.find(statement);
    if (broken_ || fuel_ == 0 || found == places_.end()) {
        return;
    }
    Place& place = found->second;
    if (moment == Moment::EndOfTurn && place.variant_at_head) {
        return check_variant(place, state());
    }
    if (moment != Moment::Start) {
        return;
    }
    place.variant_at_head.reset();
    const bool has_claims = !place.at_start.empty() || place.variant || !unplaced_.empty();
    if (!has_claims || (++place.visits > visits_checked && !std::has_single_bit(place.visits))) {
        return;
    }
    const Valuation now = state();
    check(place.at_start, now);
    if (place.is_loop) {
        check(unplaced_, now);
    }
    if (place.variant) {
        place.variant_at_head = evaluate(*place.variant, now);
    }
}

void Monitor::finish(const Valuation& output) {
    fuel_ = fuel_for_a_run;
    check(unplaced_, output);
}

void Monitor::check(const std::vector<Claim>& claims, const Valuation& state) {
    for (const Claim& claim : claims) {
        if (broken_ || fuel_ == 0) {
            return;
        }
        // A hypothesis such as `x = x0` or `n = N` says what the other names stand for here.
        // Not so for a constant, which the axioms may constrain.
        Valuation all = state;
        for (const logic::Term hypothesis : claim.piece.hypotheses) {
            for (std::size_t side = 0; hypothesis.is(logic::Op::Eq) && side < 2; ++side) {
                const logic::Term name = hypothesis[side];
                const auto value =
                    name.is_name() && !name.is(logic::Op::Constant) && !all.contains(name)
                        ? evaluate(hypothesis[1 - side], all)
                        : std::nullopt;
                if (value) {
                    all.emplace(name, *value);
                }
            }
        }
        all.insert_range(initials_);
        const auto holds = [&](logic::Term formula) {
            return evaluate(formula, all) == Value::of_bool(true);
        };
        if (evaluate(claim.piece.goal, all) != Value::of_bool(false) ||
            !std::ranges::all_of(claim.piece.hypotheses, holds)) {
            continue;
        }
        std::string values;
        for (const logic::Term name : logic::free_names(claim.piece.goal)) {
            if (all.contains(name)) {
                values += fmt::format("{} {} = {}", values.empty() ? " with" : ",",
                                      logic::to_string(name), all.at(name).to_string());
            }
        }
        broken_ = BrokenClaim{{claim.line, fmt::format("{}: `{}` is false{}", claim.failure,
                                                       logic::to_string(claim.piece.goal), values)},
                              claim.obligation,
                              claim.piece,
                              std::move(all)};
    }
}

void Monitor::check_variant(const Place& place, const Valuation& state) {
    const logic::Term earlier = logic::local("%variant", place.variant->type());
    Valuation all = state;
    all.emplace(earlier, *place.variant_at_head);
    const std::optional<Value> now = evaluate(*place.variant, all);
    // The last turn may take an integer below 0.
    const logic::Term falls = earlier.type() == logic::Type::integer()
                                  ? logic::both(logic::at_most(logic::numeral(0), earlier),
                                                logic::less(*place.variant, earlier))
                                  : logic::is_below(*place.variant, earlier);
    if (now && evaluate(falls, all) == Value::of_bool(false)) {
        broken_ = BrokenClaim{
            {place.line,
             fmt::format(
                 "the variant `{}` does not decrease towards 0: a turn takes it from {} to {}",
                 logic::to_string(*place.variant), place.variant_at_head->to_string(),
                 now->to_string())}};
    }
}

std::optional<Value> Monitor::evaluate(logic::Term term, const Valuation& state) {
    logic::Evaluator evaluator(state, {.fuel = fuel_});
    try {
        std::optional<Value> value = evaluator.evaluate(term);
        fuel_ -= evaluator.spent();
        return value;
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

} // namespace uriel::engine::semantics
