#include "engine/semantics/watching/coverage.hpp"

#include "engine/semantics/interpreter/listing.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Number;
using logic::Op;
using logic::Term;

constexpr std::size_t visits_measured = 200;

/// The branch distance of search-based testing: 0 when the formula has the wanted truth, and else
/// roughly how far its numbers would have to move.
Number distance_to(bool wanted, Term formula, const logic::Valuation& state) {
    if (formula.is(Op::Not)) {
        return distance_to(!wanted, formula[0], state);
    }
    if (formula.is(Op::And) || formula.is(Op::Or)) {
        const Number left = distance_to(wanted, formula[0], state);
        const Number right = distance_to(wanted, formula[1], state);
        return formula.is(Op::And) == wanted ? left + right : std::min(left, right);
    }
    if (value_of(formula, state) == logic::Value::of_bool(wanted)) {
        return 0;
    }
    if (formula.is_relation() && formula[0].type().is_numeric()) {
        const std::optional<logic::Value> left = value_of(formula[0], state);
        const std::optional<logic::Value> right = value_of(formula[1], state);
        if (left && right && *left != *right) {
            return (left->number() - right->number()).abs();
        }
    }
    return 1;
}

} // namespace

std::map<std::size_t, Program> numbered_statements(const Program& code, const Scope& scope) {
    std::map<std::size_t, Program> statements;
    for (const Instruction& instruction : compile(code, scope).instructions) {
        if (instruction.kind != Instruction::Kind::Halt && is_numbered(instruction.source)) {
            statements.try_emplace(instruction.statement, instruction.source);
        }
    }
    return statements;
}

Coverage::Coverage(const Program& code, const Scope& scope) {
    for (const auto& [number, statement] : numbered_statements(code, scope)) {
        if (statement.is(Form::Alternation) || statement.is(Form::Iteration)) {
            branchings_[number].line = statement.line();
            for (const Term guard : statement.guards()) {
                branchings_[number].guards.push_back({guard});
            }
        }
    }
}

void Coverage::observe(std::size_t statement, Moment moment, const LazyState& state) {
    const auto found = branchings_.find(statement);
    if (moment != Moment::Start || found == branchings_.end() ||
        ++found->second.visits > visits_measured) {
        return;
    }
    std::optional<logic::Valuation> now;
    for (Guard& guard : found->second.guards) {
        if (guard.nearest == Number(0)) {
            continue;
        }
        if (!now) {
            now = state();
        }
        const Number distance = distance_to(true, guard.test, *now);
        if (!guard.nearest || distance < *guard.nearest) {
            guard.nearest = distance;
            progress_ = distance.is_zero() ? progress_.value_or(1) : distance;
        }
    }
}

std::optional<Number> Coverage::take_progress() {
    for (auto& [number, branching] : branchings_) {
        const std::size_t visits = std::min(std::exchange(branching.visits, 0), visits_measured);
        if (visits > 2 * branching.most_visits) {
            branching.most_visits = visits;
            progress_ = progress_.value_or(1);
        }
    }
    return std::exchange(progress_, std::nullopt);
}

std::vector<std::string> Coverage::notes() const {
    std::vector<std::string> all;
    for (const auto& [number, branching] : branchings_) {
        for (const Guard& guard : branching.guards) {
            if (guard.nearest && !guard.nearest->is_zero() && branching.line > 0) {
                all.push_back(fmt::format("line {}: no run was seen to take the guard `{}`",
                                          branching.line, logic::to_string(guard.test)));
            }
        }
    }
    return all;
}

} // namespace uriel::engine::semantics
