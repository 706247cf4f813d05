#include "engine/semantics/equivalence/abstraction.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/automata/diagrams.hpp"
#include "engine/semantics/automata/scheme.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using obligations::Outcome;
using obligations::Verdict;

/// With only `<` and `=`, a comparison and its opposite are one test.
Term with_plain_comparisons(Term guard) {
    return logic::rewrite(guard, [](Term term) {
        switch (term.op()) {
        case Op::Gt: return logic::less(term[1], term[0]);
        case Op::Ge: return logic::negation(logic::less(term[0], term[1]));
        case Op::Le: return logic::negation(logic::less(term[1], term[0]));
        case Op::Eq:
        case Op::Ne: {
            const Term same = logic::equal(std::min(term[0], term[1]), std::max(term[0], term[1]));
            return term.is(Op::Eq) ? same : logic::negation(same);
        }
        default: return term;
        }
    });
}

class Abstraction {
public:
    Scheme of(const Program& program, const Scope& scope) {
        switch (program.form()) {
        case Form::Skip: return {};
        case Form::Abort: return {Scheme::Kind::Alternation};
        case Form::Command: return command(program.name());
        case Form::Sequence: return {Scheme::Kind::Sequence, 0, {}, parts_of(program, scope)};
        case Form::Alternation:
        case Form::Iteration: return guarded(program, scope);
        case Form::VarBlock:
        case Form::Parameterised: return block(program, scope);
        default: is_exact_ = false; return command(identity_of(program, scope));
        }
    }

    /// Whether the commands so far were all abstract ones.
    [[nodiscard]] bool is_exact() const { return is_exact_; }
    [[nodiscard]] const std::string& name(std::size_t command) const { return names_[command]; }

private:
    std::vector<Scheme> parts_of(const Program& program, const Scope& scope) {
        std::vector<Scheme> parts;
        for (const Program& part : program.parts()) {
            parts.push_back(of(part, scope));
        }
        return parts;
    }

    Scheme guarded(const Program& program, const Scope& scope) {
        const bool is_loop = program.is(Form::Iteration);
        const Term defined = with_plain_comparisons(may_start(program, scope));
        Scheme scheme{is_loop ? Scheme::Kind::Iteration : Scheme::Kind::Alternation};
        for (const Term guard : program.guards()) {
            scheme.guards.push_back(logic::both(defined, with_plain_comparisons(guard)));
        }
        scheme.parts = parts_of(program, scope);
        if (!is_loop || defined.is(Op::True)) {
            return scheme;
        }
        Scheme whole;
        whole.parts.push_back(std::move(scheme));
        whole.parts.push_back({Scheme::Kind::Alternation, 0, {defined}, {Scheme()}});
        return whole;
    }

    Scheme block(const Program& program, const Scope& scope) {
        is_exact_ = false;
        const std::string heading = identity_of(program.with_part(0, Program::skip()), scope);
        Scheme whole;
        whole.parts.push_back(command("enter " + heading));
        whole.parts.push_back(of(program.body(), scope.inside(program, 0)));
        whole.parts.push_back(command("leave " + heading));
        return whole;
    }

    Scheme command(const std::string& name) {
        const auto [entry, is_new] = numbers_.emplace(name, names_.size());
        if (is_new) {
            names_.push_back(name);
        }
        return {Scheme::Kind::Command, entry->second};
    }

    std::unordered_map<std::string, std::size_t> numbers_;
    std::vector<std::string> names_;
    bool is_exact_ = true;
};

bool has_only_tests(const Scheme& scheme, const logic::Terms& tests) {
    bool only = true;
    logic::visit(scheme.guards, [&](Term term) {
        const bool is_connective = term.is(Op::True) || term.is(Op::False) ||
                                   term.is(logic::Family::Connective) || term.is(Op::Ite) ||
                                   term.is(Op::Eq);
        only = only && (is_connective || is_among(term, tests));
        return only;
    });
    return only && std::all_of(scheme.parts.begin(), scheme.parts.end(),
                               [&](const Scheme& part) { return has_only_tests(part, tests); });
}

/// `[b & not c] p [not b]`
std::string to_string(const DistinguishingRun& run, const Abstraction& abstraction) {
    std::vector<std::string> pieces;
    for (std::size_t i = 0; i < run.states.size(); ++i) {
        logic::Terms literals;
        for (const auto& [test, holds] : run.states[i]) {
            literals.push_back(holds ? test : logic::negation(test));
        }
        if (!literals.empty()) {
            pieces.push_back('[' + logic::to_string(logic::conjunction(literals)) + ']');
        }
        if (i < run.commands.size()) {
            pieces.push_back(abstraction.name(run.commands[i]));
        }
    }
    return pieces.empty() ? "skip" : fmt::format("{}", fmt::join(pieces, "; "));
}

} // namespace

Verdict compare_as_schemes(const Equivalence& claim) {
    Abstraction abstraction;
    const Scheme first = abstraction.of(claim.programs[0], claim.scope);
    const Scheme second = abstraction.of(claim.programs[1], claim.scope);
    std::optional<DistinguishingRun> run;
    try {
        run = distinguish(first, second);
    } catch (const AutomatonTooLarge& limit) {
        return {.notes = {limit.what()}};
    }
    if (!run) {
        return {Outcome::Proved, "automata"};
    }
    if (!abstraction.is_exact() || !has_only_tests(first, claim.tests) ||
        !has_only_tests(second, claim.tests)) {
        return {};
    }
    return {.outcome = Outcome::Refuted,
            .by = "automata",
            .counterexample = {{"run", to_string(*run, abstraction)}},
            .notes = {fmt::format("the {} program can take this run to its end, and the {} cannot",
                                  run->of_first ? "first" : "second",
                                  run->of_first ? "second" : "first")}};
}

} // namespace uriel::engine::semantics
